package dev.varve.contract.spi;

import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.internal.trace.TypeKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A guess, from column names such as {@code org_id}, at which column identifies the tenant.
 *
 * @param tables how many tables have the column
 * @param registries tables that list the tenants themselves, and so do not have it
 */
public record TenantColumnGuess(String column, String type, int tables, List<String> registries) {
  private static final List<String> NOUNS =
      List.of(
          "tenant",
          "org",
          "organization",
          "organisation",
          "workspace",
          "team",
          "company",
          "account");

  /**
   * Prefers {@code tenant} or {@code tenant_id}. Otherwise picks the usual name that most tables
   * have.
   */
  public static Optional<TenantColumnGuess> among(List<TracedTable> tables) {
    Map<String, List<TracedColumn>> byName = new TreeMap<>();
    for (TracedTable table : tables) {
      table.columns().stream()
          .filter(column -> NOUNS.contains(noun(column)))
          .forEach(
              column ->
                  byName.computeIfAbsent(column.key(), unseen -> new ArrayList<>()).add(column));
    }
    return byName.values().stream()
        .max(
            Comparator.comparing((List<TracedColumn> same) -> noun(same.get(0)).equals("tenant"))
                .thenComparing(List::size))
        .map(same -> of(same, tables));
  }

  private static String noun(TracedColumn column) {
    return column.snakeName().equals("tenant")
        ? "tenant"
        : column.key().endsWith("id") ? column.key().replaceFirst("_?id$", "") : "";
  }

  private static TenantColumnGuess of(List<TracedColumn> same, List<TracedTable> tables) {
    TracedColumn first = same.get(0);
    TracedColumn typical =
        Collections.max(
            same,
            Comparator.comparingLong(
                one -> same.stream().filter(other -> other.kind() == one.kind()).count()));
    String type =
        typical.kind() == TypeKind.TEXT || typical.kind() == TypeKind.NONE
            ? "TEXT"
            : typical.type().toUpperCase(Locale.ROOT);
    List<String> names = List.of(noun(first), noun(first).replaceFirst("y$", "ie") + "s");
    List<String> registries =
        tables.stream()
            .filter(table -> names.contains(table.key()) && !table.key().equals("tenants"))
            .map(TracedTable::name)
            .toList();
    return new TenantColumnGuess(first.name(), type, same.size(), registries);
  }
}
