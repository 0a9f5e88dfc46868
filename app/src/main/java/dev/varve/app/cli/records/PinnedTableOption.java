package dev.varve.app.cli.records;

import dev.varve.Tenant;
import dev.varve.app.cli.TableOption;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code --table} and {@code --fingerprint}, as a picocli mixin for the commands that use rows. */
final class PinnedTableOption {
  @Mixin private TableOption table = new TableOption();

  @Option(
      names = "--fingerprint",
      paramLabel = "F",
      description =
          "Use the rows as a client built for this schema does. Writes keep the other values.")
  private @Nullable String fingerprint;

  String name() {
    return table.name();
  }

  TableRef ref() {
    return new TableRef(name(), fingerprint == null ? null : Fingerprint.parse(fingerprint));
  }

  Table<Row> rows(Tenant tenant) {
    Fingerprint pin = ref().pin();
    return pin == null ? tenant.table(name()) : tenant.table(name()).pinnedTo(pin);
  }
}
