# Yakkan on one machine. docs/operations.md says how to start it.
name: yakkan

x-yakkan: &yakkan
  build: .
  init: true
  env_file: .env # POSTGRES_PASSWORD, and any YAKKAN_ setting
  environment:
    DATABASE_URL: postgres://yakkan@postgres:5432/yakkan
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis:6379/0
  volumes:
    - data:/data

x-service: &service
  <<: *yakkan
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: yakkan
      POSTGRES_PASSWORD: *password
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that first creates the database listens on a socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, yakkan]
      interval: 5s
      start_period: 60s

  redis: # holds nothing that must be kept
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]

  migrate:
    <<: *yakkan
    command: [yakkan, migrate]
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *service
    ports:
      - "127.0.0.1:8000:8000" # for an HTTPS proxy on this machine
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as web; web.urlopen("http://127.0.0.1:8000/readyz")
      interval: 15s
      start_period: 30s

  worker:
    <<: *service
    command: [celery, -A, config, worker]
    stop_grace_period: 60s # to finish the chunk in hand

  beat:
    <<: *service
    command: [celery, -A, config, beat]

volumes:
  data:
  postgres:
