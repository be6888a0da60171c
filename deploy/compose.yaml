# PostgreSQL, two silos and Prometheus on one machine. From this folder:
#   ../scripts/publish linux-x64
#   POLYAD_DATABASE_PASSWORD=... docker compose up --build
#   polyad run study.toml --cluster 127.0.0.1:30000,127.0.0.1:30001
# There is no TLS here: the network is private, and ports are published on loopback only.
name: polyad

x-silo: &silo
  build: { context: .., dockerfile: deploy/Dockerfile }
  image: polyad
  restart: unless-stopped
  stop_grace_period: 60s
  depends_on:
    postgres: { condition: service_healthy }
  volumes: [store:/store]

x-silo-environment: &silo-environment
  POLYAD_DATABASE: Host=postgres;Username=polyad;Database=polyad
  PGPASSWORD: ${POLYAD_DATABASE_PASSWORD:?choose a password for the database}
  POLYAD_INSECURE: "true"

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: polyad
      POSTGRES_PASSWORD: ${POLYAD_DATABASE_PASSWORD:?choose a password for the database}
    healthcheck:
      test: [CMD, pg_isready, --host, localhost, --username, polyad]
      interval: 2s
      retries: 30
    volumes: [database:/var/lib/postgresql/data]

  silo-1:
    <<: *silo
    environment: { <<: *silo-environment, POLYAD_ADDRESS: 172.28.0.11 }
    networks:
      default: { ipv4_address: 172.28.0.11 }
    ports: ["127.0.0.1:30000:30000"]

  silo-2:
    <<: *silo
    environment: { <<: *silo-environment, POLYAD_ADDRESS: 172.28.0.12 }
    networks:
      default: { ipv4_address: 172.28.0.12 }
    ports: ["127.0.0.1:30001:30000"]

  prometheus:
    image: prom/prometheus:v2.53.0
    restart: unless-stopped
    volumes: [./monitoring:/etc/prometheus:ro]
    ports: ["127.0.0.1:9090:9090"]

networks:
  default:
    ipam:
      config: [{ subnet: 172.28.0.0/24, ip_range: 172.28.0.128/25 }]

volumes:
  database:
  store:
