package dev.varve.records.internal;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.ValueText;
import dev.varve.records.Filter;
import dev.varve.records.Update;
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
        values(one, step.row().toMap());
      }
      Update update = step.update();
      if (update != null) {
        values(one.count(update.values().size()), update.values());
        values(one.count(update.amounts().size()), update.amounts());
      }
      Filter filter = update != null ? update.condition() : step.filter();
      if (filter != null) {
        one.text(filter.toString());
      }
      out.hash(Hash.of(one.toBytes()));
    }
    return out;
  }

  private static void values(ByteWriter out, Map<String, @Nullable Object> byColumn) {
    new TreeMap<>(byColumn).forEach((column, value) -> value(out.text(column), value));
  }

  private static void value(ByteWriter out, @Nullable Object value) {
    boolean tree = value instanceof Map || value instanceof List;
    out.flag(value instanceof String)
        .optionalText(value == null ? null : tree ? JsonWriter.exact(value) : ValueText.of(value));
  }
}
