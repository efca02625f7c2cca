"""Reads Pawl's result topics into pandas data frames, and prints them. It needs confluent-kafka, avro and pandas.

    python3 examples/consumers/data_frames.py [HOST:PORT [TOPIC_PREFIX]]
"""

import csv
import io
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import avro.io
import avro.schema
import pandas
from confluent_kafka import Consumer, KafkaError, KafkaException, Message, OFFSET_BEGINNING, TopicPartition

SCHEMAS = Path(__file__).resolve().parents[2] / "schemas"
TIMEOUT_SECONDS = 30

with (SCHEMAS / "headers.csv").open() as table:
    READERS = {
        bytes.fromhex(row["header"]): avro.io.DatumReader(avro.schema.parse((SCHEMAS / row["schema"]).read_text()))
        for row in csv.DictReader(table)
        if row["schema"] in ("valuation.avsc", "lifecycle.avsc", "book-total.avsc")
    }


def decode(value: bytes) -> dict[str, Any]:
    """Takes the JSON of `--wire json`, and the default Avro, whose first ten bytes name its schema."""
    if value.startswith(b"{"):
        return json.loads(value)
    if value[:10] not in READERS:
        raise ValueError(f"unknown header {value[:10].hex()}; for --wire registry, use the client's AvroDeserializer")
    return READERS[value[:10]].read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))


def records(bootstrap: str, topic: str) -> Iterator[Message]:
    """Everything that has been committed to a topic so far."""
    consumer = Consumer({
        "bootstrap.servers": bootstrap,
        "group.id": "data-frames-example",  # required by the client, though it joins no group
        "enable.auto.commit": False,
        "enable.partition.eof": True,
        "fetch.wait.max.ms": 50,
        "isolation.level": "read_committed",
    })
    try:
        described = consumer.list_topics(topic, timeout=TIMEOUT_SECONDS).topics[topic]
        if described.error is not None:
            raise KafkaException(described.error)
        # A busy topic never falls quiet, so each partition is read only up to where it ends now.
        ends = {number: consumer.get_watermark_offsets(TopicPartition(topic, number), TIMEOUT_SECONDS)[1]
                for number in described.partitions}
        consumer.assign([TopicPartition(topic, number, OFFSET_BEGINNING) for number in ends])
        while ends:
            record = consumer.poll(TIMEOUT_SECONDS)
            if record is None:
                raise TimeoutError(f"the broker stopped answering before the end of {topic}")
            if record.error() is not None and record.error().code() != KafkaError._PARTITION_EOF:
                raise KafkaException(record.error())
            if record.error() is None and record.offset() < ends.get(record.partition(), 0):
                yield record
            else:
                ends.pop(record.partition(), None)
    finally:
        consumer.close()


def data_frame(bootstrap: str, topic: str, latest: bool) -> pandas.DataFrame:
    """A row for each record, or for the latest of each key. Nested fields become columns such as greeks.delta.ACME."""
    pairs = [(record.key(), record.value()) for record in records(bootstrap, topic)]
    values = dict(pairs).values() if latest else [value for _, value in pairs]
    frame = pandas.json_normalize([decode(value) for value in values if value is not None])
    if not frame.empty:
        frame["time"] = frame["time"].map(pandas.Timestamp)
    return frame


def main(bootstrap: str = "127.0.0.1:9092", prefix: str = "pawl") -> None:
    for name, latest, columns in (
        ("valuations", True, ["tradeId", "book", "status", "quantity", "price", "value", "currency"]),
        ("books", True, ["book", "currency", "time", "value", "live", "pending"]),
        ("lifecycle", False, ["time", "tradeId", "type", "cash"]),
    ):
        frame = data_frame(bootstrap, f"{prefix}.{name}", latest)
        print(f"{name}:", frame.reindex(columns=columns).to_string(index=False), sep="\n", end="\n\n")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:3])
    except KafkaException as problem:
        sys.exit(f"cannot read the topics: {problem.args[0].str()}")
