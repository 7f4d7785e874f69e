# Settings come from .env, which must give POSTGRES_PASSWORD and SITE_URL. See docs/operations/installing.md.

x-fairfloat: &fairfloat
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://fairfloat:${POSTGRES_PASSWORD:?set it in .env}@postgres/fairfloat
    REDIS_URL: redis://redis/0
    SITE_URL: ${SITE_URL:?set it in .env}
  volumes:
    - home:/var/lib/fairfloat # uploaded files, and the key that the first start makes
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  migrate:
    <<: *fairfloat
    command: fairfloat migrate --no-input
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *fairfloat
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]
      start_period: 30s

  worker:
    <<: *fairfloat
    command: celery --quiet --app config.celery worker --concurrency 2
    stop_grace_period: 2m
    deploy:
      replicas: 2

  beat:
    <<: *fairfloat
    command: celery --quiet --app config.celery beat

  postgres:
    image: postgres:17
    shm_size: 256mb # parallel queries may need more than Docker's 64 MB
    restart: unless-stopped
    environment:
      POSTGRES_USER: fairfloat
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fairfloat]
      interval: 5s
      retries: 20

  redis: # no volume: a lost message is sent again from the database
    image: redis:7
    restart: unless-stopped

volumes:
  home:
  postgres:
