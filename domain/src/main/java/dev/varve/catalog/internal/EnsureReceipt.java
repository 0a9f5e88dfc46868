package dev.varve.catalog.internal;

import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.TableInfo;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.spi.SchemaChangeValue;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Encodes the {@link EnsureResult} that is stored under an idempotency key and returned to a retry.
 */
final class EnsureReceipt implements ReceiptCodec<EnsureResult> {
  @Override
  public void write(ByteWriter out, EnsureResult result) {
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
    out.list(result.warnings(), ByteWriter::text);
  }

  @Override
  public EnsureResult read(ByteReader in) {
    return new CatalogResults.EnsureResultValue(
        in.named(EnsureResult.Outcome.class),
        new CatalogResults.TableInfoValue(
            in.count(),
            TableSchema.parse(in.text()),
            LongStream.of(in.signed()).filter(rows -> rows >= 0).findFirst()),
        in.list(
            each ->
                new SchemaChangeValue(
                    each.named(SchemaChange.Kind.class),
                    each.named(SchemaChange.Safety.class),
                    each.optionalText(),
                    each.optionalText(),
                    each.text())),
        // The first release stored no warnings.
        in.hasMore() ? in.list(ByteReader::text) : List.of());
  }
}
