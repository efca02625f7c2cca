# Kafka is yours to provide. Secret settings, such as PAWL_KAFKA_SASL_JAAS_CONFIG, go in a Secret named pawl-kafka.
apiVersion: v1
kind: ConfigMap
metadata:
  name: pawl
data:
  PAWL_BOOTSTRAP: kafka:9092
  PAWL_BIND: 0.0.0.0
  PAWL_DATA: /var/lib/pawl
  PAWL_METRICS_PORT: "9400"
  PAWL_SHARDS: "4"
  PAWL_REPLICATION: "3"
  # A live feed stamps instants, so it needs little margin.
  PAWL_FUTURE_MARGIN: 5m
