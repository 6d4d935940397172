export const DEMO_PORT = 4100;
