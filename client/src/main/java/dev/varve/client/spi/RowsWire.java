package dev.varve.client.spi;

import dev.varve.client.v1.RecordsProto.GetRowResponse;
import dev.varve.client.v1.RecordsProto.GetRowsRequest;
import dev.varve.client.v1.RecordsProto.RowSelection;
import dev.varve.records.Filter;
import dev.varve.records.Row;
import dev.varve.records.spi.DeleteFilters;
import dev.varve.records.spi.TableRef;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Converts reads of many keys, and deletes by filter, to and from protobuf. */
public final class RowsWire {
  private RowsWire() {}

  public static GetRowsRequest write(TableRef table, List<List<Object>> keys) {
    GetRowsRequest.Builder out =
        GetRowsRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(WireConversions.orEmpty(table.pin()))
            .setClient(ClientSchemaWire.write(table));
    keys.forEach(key -> out.addKeysBuilder().addAllValues(ValueWire.writeAll(key)));
    return out.build();
  }

  public static List<List<Object>> keys(GetRowsRequest request) {
    return WireConversions.each(
        request.getKeysList(), key -> ValueWire.readAll(key.getValuesList()));
  }

  public static GetRowResponse write(Optional<Row> found) {
    GetRowResponse.Builder out = GetRowResponse.newBuilder();
    found.ifPresent(row -> out.setRow(ValueWire.writeRow(row)).setEtag(row.etag()));
    return out.build();
  }

  public static Optional<Row> read(GetRowResponse found) {
    return found.hasRow() ? Optional.of(ValueWire.readRow(found.getRow())) : Optional.empty();
  }

  /** {@code filter} is null for every row. */
  public static RowSelection selection(@Nullable Filter filter) {
    RowSelection.Builder out = RowSelection.newBuilder();
    return (filter == null ? out.setAll(true) : out.setWhere(FilterWire.write(filter))).build();
  }

  /** Null for every row. */
  public static @Nullable Filter filter(String table, RowSelection rows) {
    return DeleteFilters.choose(
        table, rows.hasWhere() ? FilterWire.read(rows.getWhere()) : null, rows.getAll());
  }
}
