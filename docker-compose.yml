# docker compose up -d --scale worker=4
# Set POSTGRES_PASSWORD, in the environment or in .env, before the first start. It goes into a URL,
# so keep to letters and digits. Set WORKER_MEMORY to the memory that workers may have, divided by their number.
name: assignq

x-assignq: &assignq
  build: .
  init: true
  environment: &servers
    ASSIGNQ_DATABASE_URL: postgres://assignq:${POSTGRES_PASSWORD:-assignq}@postgres:5432/assignq?sslmode=disable
    ASSIGNQ_REDIS_URL: redis://redis:6379
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-service: &service
  <<: *assignq
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-health: &health
  interval: 5s
  timeout: 3s
  retries: 12

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: [postgres, -c, shared_buffers=256MB, -c, max_wal_size=4GB, -c, max_connections=300]
    shm_size: 256mb
    environment:
      POSTGRES_USER: assignq
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-assignq}
    ports: ["127.0.0.1:${POSTGRES_PORT:-5432}:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *health
      # Over TCP, since the server that the image runs while it initialises has only a socket.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, assignq]

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    ports: ["127.0.0.1:${REDIS_PORT:-6379}:6379"]
    volumes: ["redis:/data"]
    healthcheck:
      <<: *health
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]

  migrate:
    <<: *assignq
    command: [assignq, migrate]
    depends_on:
      postgres: {condition: service_healthy}

  api:
    <<: *service
    command: [api, --listen, ":8080"]
    ports: ["127.0.0.1:${API_PORT:-8080}:8080"]
    healthcheck:
      <<: *health
      test: [CMD, curl, -fsS, "http://127.0.0.1:8080/readyz"]

  worker:
    <<: *service
    command: [worker, --metrics-listen, ":9090"]
    environment:
      <<: *servers
      # Each worker's budget for jobs. Left to itself, every one would count on most of the machine.
      ASSIGNQ_MEMORY: ${WORKER_MEMORY:-1GiB}
    healthcheck:
      <<: *health
      test: [CMD, curl, -fsS, "http://127.0.0.1:9090/healthz"]

volumes:
  postgres:
  redis:
