package dev.varve.schema.internal;

import dev.varve.encoding.spi.ValueText;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.Column;
import dev.varve.schema.Index;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.SchemaChange.Kind;
import dev.varve.schema.SchemaChange.Safety;
import dev.varve.schema.TableSchema;
import dev.varve.schema.spi.SchemaChangeValue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Names each difference between two schemas of a table, and says how safe it is. */
public final class SchemaDiff {
  private final List<SchemaChange> changes = new ArrayList<>();

  private SchemaDiff() {}

  /** The changes from one schema to the next, following its {@code renamed_from}. */
  public static List<SchemaChange> between(TableSchema old, TableSchema next) {
    return between(old, next, ColumnPairs.declared(old, next));
  }

  public static List<SchemaChange> between(TableSchema old, TableSchema next, ColumnPairs pairs) {
    SchemaDiff diff = new SchemaDiff();
    diff.columns(old, next, pairs);
    if (!pairs.same(old.primaryKey(), next.primaryKey())) {
      diff.add(
          Kind.PRIMARY_KEY_CHANGED,
          Safety.BREAKING,
          null,
          "change the primary key from " + key(old) + " to " + key(next));
    }
    diff.indexes(old, next, pairs);
    diff.constraints("check ", old.checks(), next.checks());
    diff.constraints("", old.foreignKeys(), next.foreignKeys());
    diff.audit(old.audit(), next.audit());
    return List.copyOf(diff.changes);
  }

  /** A first schema as changes from nothing, all of them safe. */
  public static List<SchemaChange> fromNothing(TableSchema first) {
    SchemaDiff diff = new SchemaDiff();
    first.columns().forEach(column -> diff.columnAdded(column, Safety.SAFE));
    first.indexes().forEach(index -> diff.indexAdded(index, Safety.SAFE));
    diff.constraints("check ", List.of(), first.checks());
    diff.constraints("", List.of(), first.foreignKeys());
    return List.copyOf(diff.changes);
  }

  private void columns(TableSchema old, TableSchema next, ColumnPairs pairs) {
    for (Column column : old.columns()) {
      if (pairs.newName(column.name()) == null) {
        add(Kind.COLUMN_DROPPED, Safety.BREAKING, column.name(), "drop column " + column.name());
      }
    }
    for (Column column : next.columns()) {
      String oldName = pairs.oldName(column.name());
      if (oldName == null) {
        columnAdded(column, isRequired(column) ? Safety.BREAKING : Safety.SAFE);
      } else {
        column(old.column(oldName).orElseThrow(), column);
      }
    }
  }

  /** Whether every write must give the column a value. */
  public static boolean isRequired(Column column) {
    return column.isNotNull() && column.defaultValue() == null;
  }

  private void columnAdded(Column column, Safety safety) {
    add(Kind.COLUMN_ADDED, safety, column.name(), "add column " + column);
  }

  private void column(Column old, Column next) {
    String name = next.name();
    if (!old.name().equals(name)) {
      add(Kind.COLUMN_RENAMED, Safety.SAFE, name, "rename column " + old.name() + " to " + name);
    }
    String types = " column " + name + " from " + old.type() + " to " + next.type();
    switch (TypeChange.between(old.type(), next.type())) {
      case SAME -> {}
      case WIDER -> add(Kind.TYPE_WIDENED, Safety.SAFE, name, "widen" + types);
      case NARROWER -> add(Kind.TYPE_NARROWED, Safety.BREAKING, name, "narrow" + types);
      case OTHER -> add(Kind.TYPE_CHANGED, Safety.BREAKING, name, "change" + types);
    }
    if (next.isNotNull() && !old.isNotNull()) {
      add(Kind.NOT_NULL_ADDED, Safety.BREAKING, name, "make column " + name + " not null");
    } else if (old.isNotNull() && !next.isNotNull()) {
      add(Kind.NOT_NULL_DROPPED, Safety.SAFE, name, "let column " + name + " be null");
    }
    if (!sameDefault(old, next)) {
      add(
          Kind.DEFAULT_CHANGED,
          Safety.SAFE,
          name,
          "change the default of column "
              + name
              + " from "
              + defaultOf(old)
              + " to "
              + defaultOf(next));
    }
    if (!Objects.equals(old.generatedSql(), next.generatedSql())) {
      add(
          Kind.GENERATED_CHANGED,
          Safety.SAFE,
          name,
          "change the expression of column "
              + name
              + " from "
              + orNone(old.generatedSql())
              + " to "
              + orNone(next.generatedSql()));
    }
  }

  private static boolean sameDefault(Column old, Column next) {
    if (old.defaultValue() instanceof BigDecimal was
        && next.defaultValue() instanceof BigDecimal now) {
      return was.compareTo(now) == 0;
    }
    return defaultOf(old).equals(defaultOf(next))
        && Objects.equals(old.defaultSql(), next.defaultSql());
  }

  private static String defaultOf(Column column) {
    Object value = column.defaultValue();
    return value == null ? orNone(column.defaultSql()) : ValueText.literal(value);
  }

  private void indexes(TableSchema old, TableSchema next, ColumnPairs pairs) {
    for (Index index : old.indexes()) {
      if (next.indexes().stream().noneMatch(other -> same(index, other, pairs))) {
        changes.add(
            new SchemaChangeValue(
                Kind.INDEX_DROPPED, Safety.SAFE, null, index.name(), "drop index " + index));
      }
    }
    for (Index index : next.indexes()) {
      if (old.indexes().stream().noneMatch(other -> same(other, index, pairs))) {
        indexAdded(index, index.isUnique() ? Safety.CHECKED : Safety.SAFE);
      }
    }
  }

  private void indexAdded(Index index, Safety safety) {
    changes.add(
        new SchemaChangeValue(Kind.INDEX_ADDED, safety, null, index.name(), "add index " + index));
  }

  private static boolean same(Index old, Index next, ColumnPairs pairs) {
    return old.name().equals(next.name())
        && old.isUnique() == next.isUnique()
        && pairs.same(old.columns(), next.columns())
        && old.expressions().equals(next.expressions())
        && Objects.equals(old.whereSql(), next.whereSql());
  }

  /** A lower level gives up privacy or versions, as a schema file that omits the level would. */
  private void audit(AuditLevel old, AuditLevel next) {
    if (old != next) {
      add(
          Kind.AUDIT_CHANGED,
          next.compareTo(old) > 0 ? Safety.SAFE : Safety.BREAKING,
          null,
          "change the audit level from " + old + " to " + next);
    }
  }

  /** Safe either way, since Varve records these without enforcing them. */
  private void constraints(String label, List<String> old, List<String> next) {
    for (String sql : old) {
      if (!next.contains(sql)) {
        add(Kind.CONSTRAINT_DROPPED, Safety.SAFE, null, "drop constraint " + label + sql);
      }
    }
    for (String sql : next) {
      if (!old.contains(sql)) {
        add(Kind.CONSTRAINT_ADDED, Safety.SAFE, null, "add constraint " + label + sql);
      }
    }
  }

  private void add(Kind kind, Safety safety, @Nullable String column, String description) {
    changes.add(new SchemaChangeValue(kind, safety, column, null, description));
  }

  private static String key(TableSchema schema) {
    return schema.primaryKey().isEmpty()
        ? "none"
        : "(" + String.join(", ", schema.primaryKey()) + ")";
  }

  private static String orNone(@Nullable String sql) {
    return sql == null ? "none" : sql;
  }
}
