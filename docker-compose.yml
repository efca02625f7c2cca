# Every role in a container of its own, fed by the demo:
#
#   export PAWL_DASHBOARD_TOKEN=choose-one
#   docker compose up --build
#
# Only the dashboard is published, on this machine's loopback. See docs/operations.md.
name: pawl

x-settings: &settings
  PAWL_BOOTSTRAP: kafka:9092
  PAWL_BIND: 0.0.0.0
  PAWL_DATA: /var/lib/pawl
  PAWL_METRICS_PORT: "9400"
  PAWL_SHARDS: "4"

x-role: &role
  build:
    context: .
    dockerfile: deploy/Dockerfile
  environment: *settings
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    kafka:
      condition: service_healthy
  healthcheck:
    test: [CMD, curl, --fail, --silent, "http://127.0.0.1:9400/ready"]
    interval: 5s
    start_period: 60s

services:
  kafka:
    <<: *role
    command: [broker]
    environment:
      <<: *settings
      PAWL_EMBEDDED_HOST: kafka
      PAWL_EMBEDDED_PORT: "9092"
    depends_on: {}
    volumes: ["kafka:/var/lib/pawl"]

  sequencer:
    <<: *role
    command: [sequencer]

  engine-a:
    <<: *role
    command: [engine]
    volumes: ["engine-a:/var/lib/pawl"]

  engine-b:
    <<: *role
    command: [engine]
    volumes: ["engine-b:/var/lib/pawl"]

  books:
    <<: *role
    command: [books]

  calibrator:
    <<: *role
    command: [calibrator]

  risk-monitor:
    <<: *role
    command: [risk-monitor]

  dashboard:
    <<: *role
    command: [dashboard, --http-port, "8080"]
    environment:
      <<: *settings
      PAWL_DASHBOARD_TOKEN: ${PAWL_DASHBOARD_TOKEN:?choose a token for the dashboard}
    ports: ["127.0.0.1:8080:8080"]
    healthcheck:
      disable: true

  feed:
    <<: *role
    command: [demo, --bootstrap, "kafka:9092"]
    restart: "no"
    healthcheck:
      disable: true

volumes:
  kafka:
  engine-a:
  engine-b:
