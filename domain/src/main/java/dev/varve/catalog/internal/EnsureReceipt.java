package dev.varve.catalog.internal;

import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.TableInfo;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.ledger.internal.Receipt;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.Difference;
import java.util.stream.LongStream;

/**
 * Encodes the {@link EnsureResult} that is stored under an idempotency key and returned to a retry.
 */
final class EnsureReceipt implements Receipt<EnsureResult> {
  @Override
  public void write(Packer out, EnsureResult result) {
    TableInfo table = result.table();
    out.text(result.outcome().name()).count(table.generation()).text(table.schema().toJson());
    out.signed(table.backfilledRows().orElse(-1));
    out.list(
        result.changes(),
        (each, change) ->
            each.text(change.kind().name())
                .text(change.safety().name())
                .optionalText(change.column())
                .optionalText(change.index())
                .text(change.description()));
  }

  @Override
  public EnsureResult read(Unpacker in) {
    return new CatalogResults.Ensured(
        in.named(EnsureResult.Outcome.class),
        new CatalogResults.Described(
            in.count(),
            TableSchema.parse(in.text()),
            LongStream.of(in.signed()).filter(rows -> rows >= 0).findFirst()),
        in.list(
            each ->
                new Difference(
                    each.named(SchemaChange.Kind.class),
                    each.named(SchemaChange.Safety.class),
                    each.optionalText(),
                    each.optionalText(),
                    each.text())));
  }
}
