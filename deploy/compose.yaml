# PostgreSQL, two silos and Prometheus on one machine. From this folder:
#   ../scripts/publish linux-x64
#   echo "POLYAD_DATABASE_PASSWORD=$(openssl rand -hex 16)" > .env    # once: every later command reads it
#   docker compose up --build --wait
#   polyad run study.toml --cluster 127.0.0.1:30000,127.0.0.1:30001
# There is no TLS here: the network is private, and ports are published on loopback only.
name: polyad

x-password: &password ${POLYAD_DATABASE_PASSWORD:?put a password for the database in deploy/.env}

x-service: &service
  restart: unless-stopped
  logging: { driver: local }

x-silo: &silo
  <<: *service
  image: ${POLYAD_IMAGE:-polyad:0.3.0}
  pull_policy: never
  stop_grace_period: 60s
  # A silo takes its threads and its memory budget from these.
  cpus: ${POLYAD_SILO_CPUS:-2}
  mem_limit: ${POLYAD_SILO_MEMORY:-4g}
  depends_on:
    postgres: { condition: service_healthy }
  healthcheck:
    # The image has no HTTP client.
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && head -1 <&3 | grep ' 200 '
    interval: 5s
    timeout: 5s
    start_period: 3m
  volumes: [store:/store]

x-silo-environment: &silo-environment
  POLYAD_DATABASE: Host=postgres;Username=polyad;Database=polyad
  PGPASSWORD: *password
  POLYAD_LISTEN: 0.0.0.0
  POLYAD_INSECURE: "true"

services:
  postgres:
    <<: *service
    image: postgres:15
    mem_limit: 1g
    environment:
      POSTGRES_USER: polyad
      POSTGRES_PASSWORD: *password
    healthcheck:
      test: [CMD, pg_isready, --host, localhost, --username, polyad]
      interval: 5s
      start_period: 2m
    volumes: [database:/var/lib/postgresql/data]

  silo-1:
    <<: *silo
    # One build serves both silos.
    build: { context: .., dockerfile: deploy/Dockerfile }
    environment:
      <<: *silo-environment
      POLYAD_ADDRESS: ${POLYAD_NETWORK:-172.28.0}.11
    networks:
      default: { ipv4_address: "${POLYAD_NETWORK:-172.28.0}.11" }
    ports: ["127.0.0.1:${POLYAD_PORT_1:-30000}:30000"]

  silo-2:
    <<: *silo
    environment:
      <<: *silo-environment
      POLYAD_ADDRESS: ${POLYAD_NETWORK:-172.28.0}.12
    networks:
      default: { ipv4_address: "${POLYAD_NETWORK:-172.28.0}.12" }
    ports: ["127.0.0.1:${POLYAD_PORT_2:-30001}:30000"]

  prometheus:
    <<: *service
    image: prom/prometheus:v2.53.0
    mem_limit: 512m
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 10s
      start_period: 1m
    volumes: [./monitoring:/etc/prometheus:ro]
    ports: ["127.0.0.1:${POLYAD_PROMETHEUS_PORT:-9090}:9090"]

networks:
  default:
    ipam:
      config:
        - subnet: ${POLYAD_NETWORK:-172.28.0}.0/24
          ip_range: ${POLYAD_NETWORK:-172.28.0}.128/25

volumes:
  database:
  store:
