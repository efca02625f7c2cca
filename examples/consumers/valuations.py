"""Prints each valuation that Pawl publishes. It needs confluent-kafka and avro, and nothing of Pawl but its schemas.

    python3 examples/consumers/valuations.py [HOST:PORT]
"""

import csv
import io
import sys
from pathlib import Path
from typing import Any

import avro.io
import avro.schema
from confluent_kafka import Consumer, KafkaException, OFFSET_BEGINNING, TopicPartition

TOPIC = "pawl.valuations"
SCHEMAS = Path(__file__).resolve().parents[2] / "schemas"
READER = avro.io.DatumReader(avro.schema.parse((SCHEMAS / "valuation.avsc").read_text()))

# A record is in Avro's single-object encoding: ten bytes that name its schema, and then the datum.
with (SCHEMAS / "headers.csv").open() as table:
    HEADER = next(bytes.fromhex(row["header"]) for row in csv.DictReader(table) if row["schema"] == "valuation.avsc")


def decode(value: bytes) -> dict[str, Any]:
    if not value.startswith(HEADER):
        raise ValueError(f"the header {value[:len(HEADER)].hex()} is not that of valuation.avsc")
    return READER.read(avro.io.BinaryDecoder(io.BytesIO(value[len(HEADER):])))


def describe(valuation: dict[str, Any]) -> str:
    # A pending trade has no value, which is not the same as a value of zero.
    worth = valuation["reason"] if valuation["value"] is None else f"{valuation['value']:.2f} {valuation['currency']}"
    return f"{valuation['time']:%Y-%m-%dT%H:%M:%SZ} {valuation['tradeId']} {valuation['status'].lower()} {worth}"


def main(bootstrap: str) -> None:
    consumer = Consumer({
        "bootstrap.servers": bootstrap,
        "group.id": "valuations-example",  # required by the client, though it joins no group
        "enable.auto.commit": False,
        "isolation.level": "read_committed",  # or it would also see the work of transactions that failed
    })
    try:
        topic = consumer.list_topics(TOPIC, timeout=10).topics[TOPIC]
        if topic.error is not None:
            raise KafkaException(topic.error)
        # The topic is compacted by trade id, so reading it from the start gives every trade's latest.
        consumer.assign([TopicPartition(TOPIC, number, OFFSET_BEGINNING) for number in topic.partitions])
        while True:
            record = consumer.poll(1.0)
            if record is not None and record.error() is not None:
                raise KafkaException(record.error())
            if record is not None and record.value() is not None:
                print(describe(decode(record.value())), flush=True)
    finally:
        consumer.close()


if __name__ == "__main__":
    try:
        main(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:9092")
    except KeyboardInterrupt:
        pass
    except KafkaException as problem:
        sys.exit(f"cannot read {TOPIC}: {problem.args[0].str()}")
