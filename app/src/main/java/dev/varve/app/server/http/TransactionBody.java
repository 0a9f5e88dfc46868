package dev.varve.app.server.http;

import dev.varve.app.json.TransactionParser;
import dev.varve.records.WriteBatch;
import java.util.Set;

/** The body of {@code POST /v1/transactions}. */
record TransactionBody(WriteBatch batch) {
  static TransactionBody parse(String text) {
    return new TransactionBody(TransactionParser.parse(text, EntityTags::digest));
  }

  /** The batch, with {@code pin} for each table that the body gives no fingerprint for. */
  WriteBatch pinned(SchemaPin pin) {
    batch.steps().stream()
        .filter(step -> !batch.pins().containsKey(step.table()))
        .forEach(step -> pin.addTo(batch, step.table()));
    return batch;
  }

  /** Whether its result reveals the values of stored rows. */
  boolean readsRows() {
    return batch.steps().stream()
        .map(WriteBatch.Step::kind)
        .anyMatch(Set.of(WriteBatch.Step.Kind.UPDATE, WriteBatch.Step.Kind.DELETE_WHERE)::contains);
  }
}
