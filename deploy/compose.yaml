# One machine: the API, its worker and the dashboard in one container, with SQLite in a volume.
#   docker compose -f deploy/compose.yaml up --build
services:
  gannet:
    build: ..
    image: gannet
    command: [serve]
    environment:
      # Without a key, the first start makes one and shows it in the log.
      GANNET_API_KEY: ${GANNET_API_KEY:-}
      GANNET_ALLOW_HOSTS: ${GANNET_ALLOW_HOSTS:-}
      GANNET_LLM_URL: ${GANNET_LLM_URL:-}
      GANNET_LLM_MODEL: ${GANNET_LLM_MODEL:-}
      GANNET_LLM_KEY: ${GANNET_LLM_KEY:-}
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - data:/data
    stop_grace_period: 40s
    restart: unless-stopped

volumes:
  data:
