# A cluster: an API node and any number of workers, on PostgreSQL with the queue in Redis.
# Put GANNET_SECRET, GANNET_API_KEY and POSTGRES_PASSWORD in deploy/.env, each from `openssl rand -hex 32`.
#   docker compose -f deploy/compose.cluster.yaml up --build --scale worker=4
x-node: &node
  build: ..
  environment:
    GANNET_DATABASE_URL: postgres://gannet:${POSTGRES_PASSWORD:?set it to random letters and digits}@postgres/gannet
    GANNET_REDIS_URL: redis://redis
    GANNET_SECRET: ${GANNET_SECRET:?set it to a long random text and keep a copy}
    GANNET_API_KEY: ${GANNET_API_KEY:?set it to the admin key}
    # Without a bucket, sources and screenshots are kept in PostgreSQL.
    GANNET_S3_URL: ${GANNET_S3_URL:-}
    AWS_ACCESS_KEY_ID: ${AWS_ACCESS_KEY_ID:-}
    AWS_SECRET_ACCESS_KEY: ${AWS_SECRET_ACCESS_KEY:-}
    AWS_SESSION_TOKEN: ${AWS_SESSION_TOKEN:-}
    AWS_REGION: ${AWS_REGION:-}
    GANNET_METRICS_TOKEN: ${GANNET_METRICS_TOKEN:-}
    GANNET_ALLOW_HOSTS: ${GANNET_ALLOW_HOSTS:-}
    GANNET_LLM_URL: ${GANNET_LLM_URL:-}
    GANNET_LLM_MODEL: ${GANNET_LLM_MODEL:-}
    GANNET_LLM_KEY: ${GANNET_LLM_KEY:-}
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy
  stop_grace_period: 40s
  restart: unless-stopped

services:
  api:
    <<: *node
    command: [serve, --no-worker]
    ports:
      - 127.0.0.1:3000:3000

  worker:
    <<: *node
    command: [worker, --slots, "32"]
    deploy:
      replicas: 2

  postgres:
    image: postgres:18
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: gannet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to random letters and digits}
    volumes:
      - postgres:/var/lib/postgresql
    shm_size: 256mb
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, gannet]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # It saves nothing, as the queue is made again from the database.
  redis:
    image: redis:7-alpine
    command: [redis-server, --save, "", --maxmemory-policy, noeviction]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  postgres:
