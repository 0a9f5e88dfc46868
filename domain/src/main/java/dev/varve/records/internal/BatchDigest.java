package dev.varve.records.internal;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.ValueText;
import dev.varve.records.WriteBatch;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Digests a write batch, so that a reused idempotency key can be checked to belong to the same
 * request.
 */
final class BatchDigest {
  private BatchDigest() {}

  static ByteWriter of(WriteBatch batch) {
    ByteWriter out = new ByteWriter().text("write").text(batch.pins().toString());
    for (WriteBatch.Step step : batch.steps()) {
      ByteWriter one =
          new ByteWriter().text(step.kind().name()).text(step.table()).optionalText(step.etag());
      one.list(step.key(), BatchDigest::value);
      if (step.row() != null) {
        new TreeMap<>(step.row().toMap())
            .forEach((column, value) -> value(one.text(column), value));
      }
      out.hash(Hash.of(one.toBytes()));
    }
    return out;
  }

  private static void value(ByteWriter out, @Nullable Object value) {
    boolean tree = value instanceof Map || value instanceof List;
    out.flag(value instanceof String)
        .optionalText(value == null ? null : tree ? JsonWriter.exact(value) : ValueText.of(value));
  }
}
