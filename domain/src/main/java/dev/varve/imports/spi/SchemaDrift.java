package dev.varve.imports.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.TableInfo;
import dev.varve.imports.internal.PolicyText;
import dev.varve.migrations.internal.TableInspector;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.SchemaDiff;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One difference between the schema of an import source and a tenant's catalog.
 *
 * @param change what takes the catalog's table to the source's; null unless their schemas differ
 * @param policyChange the same for row-level security, as a phrase
 */
public record SchemaDrift(
    String table, Kind kind, @Nullable SchemaChange change, @Nullable String policyChange) {
  private SchemaDrift(String table, Kind kind, @Nullable SchemaChange change) {
    this(table, kind, change, null);
  }

  /** Where the table is, or what differs in it. */
  public enum Kind {
    ONLY_IN_SOURCE,
    ONLY_IN_CATALOG,
    DIFFERS,
    ROW_SECURITY_CHANGED
  }

  /**
   * Every difference, by table. A migration tool's own table counts only if both sides have it: a
   * live database has one, and the folder that made it does not.
   */
  public static List<SchemaDrift> between(Catalog catalog, ImportSource source) {
    Map<String, TableSchema> known = new HashMap<>();
    Map<String, List<String>> recorded = new HashMap<>();
    for (TableInfo table : catalog.list()) {
      known.put(table.name(), table.schema());
      recorded.put(table.name(), table.policies());
    }
    Map<String, List<String>> policies = source.policies();
    Set<String> names = new TreeSet<>(known.keySet());
    names.addAll(source.schemas().keySet());
    List<SchemaDrift> drift = new ArrayList<>();
    for (String name : names) {
      TableSchema ours = known.get(name);
      TableSchema theirs = source.schemas().get(name);
      if (ours != null && theirs != null) {
        // Parsing the snapshot strips rename hints, which describe the source's last migration and
        // not the catalog.
        TableSchema plain = TableSchema.parse(new String(theirs.snapshot(), UTF_8));
        SchemaDiff.between(ours, plain.withAudit(ours.audit()))
            .forEach(c -> drift.add(new SchemaDrift(name, Kind.DIFFERS, c)));
        PolicyText.differences(
                recorded.getOrDefault(name, List.of()), policies.getOrDefault(name, List.of()))
            .forEach(
                phrase ->
                    drift.add(new SchemaDrift(name, Kind.ROW_SECURITY_CHANGED, null, phrase)));
      } else if (!TableInspector.isBookkeeping(name)) {
        drift.add(
            new SchemaDrift(name, ours == null ? Kind.ONLY_IN_SOURCE : Kind.ONLY_IN_CATALOG, null));
      }
    }
    return drift;
  }

  /** A phrase for people. */
  public String description() {
    if (change != null) {
      return change.description();
    } else if (policyChange != null) {
      return policyChange;
    }
    return kind == Kind.ONLY_IN_SOURCE ? "only in the source" : "only in the catalog";
  }
}
