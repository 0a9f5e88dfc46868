package dev.varve.app.cli.records;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.json.RowErrors;
import dev.varve.records.Row;
import dev.varve.spi.RecordTenant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** {@code varve record get --many}: prints the rows of several keys, read in one round trip. */
final class ManyKeys {
  private ManyKeys() {}

  /** Prints the rows that exist, and then throws {@code not_found} if one does not. */
  static void print(CommandContext call, PinnedTableOption table, List<String> values) {
    RecordTenant tenant = call.tenant();
    int columns = Math.max(1, tenant.recordAccess().schema(table.ref()).primaryKey().size());
    List<List<String>> keys = new ArrayList<>();
    for (int from = 0; from < values.size(); from += columns) {
      keys.add(values.subList(from, Math.min(values.size(), from + columns)));
    }
    List<Optional<Row>> rows = table.rows(tenant).getAll(keys);
    RowPrinter.print(call.out(), rows.stream().flatMap(Optional::stream));
    int missing = rows.indexOf(Optional.<Row>empty());
    if (missing >= 0) {
      throw RowErrors.noSuchRow("get", table.name(), keys.get(missing));
    }
  }
}
