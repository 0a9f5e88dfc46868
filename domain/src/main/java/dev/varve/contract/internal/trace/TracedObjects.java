package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The views, functions, types, sequences, schemas and extensions of a scratch database. They are
 * read again after a statement that may remove one, and otherwise only when they are asked for.
 */
public final class TracedObjects {
  /**
   * An object that was there before a file, and that the file drops, renames or reshapes.
   *
   * @param now what it has become; null if it is gone
   */
  public record ObjectChange(
      DatabaseObject was, @Nullable DatabaseObject now, SourceLocation location) {}

  /** A view's body includes its triggers, which a write to the view runs. */
  private static final String IN_SQLITE =
      """
      SELECT 'view', lower(name), name, '', sql || coalesce((SELECT group_concat(char(10) || ';' || t.sql, '')
        FROM sqlite_schema AS t WHERE t.type = 'trigger' AND t.tbl_name = v.name COLLATE NOCASE), ''), '', 0
      FROM sqlite_schema AS v WHERE type = 'view'""";

  /** Leaves out what belongs to a table or an extension. Ids below 16384 are the server's own. */
  private static final String IN_POSTGRES =
      """
      SELECT o.kind, o.oid::text, concat(nullif(n.nspname, 'public') || '.', o.name),
        coalesce(o.shape, ''), coalesce(o.body, ''), coalesce(o.reads, ''), o.invoker::int
      FROM (
        SELECT CASE c.relkind WHEN 'v' THEN 'view' WHEN 'm' THEN 'materialized view' ELSE 'sequence' END,
          c.tableoid, c.oid, c.relnamespace, c.relname::text,
          (SELECT string_agg(attname, chr(10) ORDER BY attnum) FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0),
          (SELECT string_agg(DISTINCT d.refobjid::regclass::text, ', ') FROM pg_rewrite r JOIN pg_depend d
            ON d.classid = r.tableoid AND d.objid = r.oid WHERE r.ev_class = c.oid AND d.refclassid = c.tableoid),
          (SELECT string_agg(DISTINCT d.refobjid::text, chr(10)) FROM pg_rewrite r JOIN pg_depend d
            ON d.classid = r.tableoid AND d.objid = r.oid
            WHERE r.ev_class = c.oid AND r.ev_type = '1' AND d.refclassid = c.tableoid AND d.refobjid <> c.oid),
          coalesce((SELECT option_value::bool FROM pg_options_to_table(c.reloptions)
            WHERE option_name = 'security_invoker'), false)
        FROM pg_class c WHERE c.oid >= 16384 AND c.relkind IN ('v', 'm', 'S')
        UNION ALL
        SELECT CASE prokind WHEN 'p' THEN 'procedure' ELSE 'function' END, tableoid, oid, pronamespace,
          format('%s(%s)', proname, (SELECT string_agg(y.typname, ', ' ORDER BY a.n)
            FROM unnest(proargtypes) WITH ORDINALITY AS a (id, n) JOIN pg_type y ON y.oid = a.id)),
          (SELECT typname FROM pg_type WHERE oid = prorettype),
          CASE prosrc WHEN '' THEN pg_get_functiondef(oid) ELSE prosrc END, NULL, false
        FROM pg_proc WHERE oid >= 16384
        UNION ALL
        SELECT CASE typtype WHEN 'd' THEN 'domain' ELSE 'type' END, tableoid, oid, typnamespace, typname,
          (SELECT string_agg(attname, chr(10) ORDER BY attnum) FROM pg_attribute WHERE attrelid = typrelid AND NOT attisdropped),
          NULL, NULL, false
        FROM pg_type WHERE oid >= 16384 AND typtype IN ('c', 'd', 'e', 'r')
        UNION ALL
        SELECT 'enum value', y.tableoid, e.oid, y.typnamespace, y.typname || '.' || e.enumlabel, e.enumlabel, NULL, NULL, false
        FROM pg_enum e JOIN pg_type y ON y.oid = e.enumtypid
        UNION ALL
        SELECT 'schema', tableoid, oid, 0, nspname, NULL, NULL, NULL, false FROM pg_namespace
        WHERE oid >= 16384 AND NOT starts_with(nspname, 'pg_')
        UNION ALL
        SELECT 'extension', tableoid, oid, 0, extname, NULL, NULL, NULL, false FROM pg_extension WHERE oid >= 16384
      ) AS o (kind, catalog, oid, schema, name, shape, body, reads, invoker)
      LEFT JOIN pg_namespace n ON n.oid = o.schema
      WHERE NOT coalesce(starts_with(n.nspname, 'pg_'), false) AND NOT EXISTS (SELECT FROM pg_depend d
        WHERE d.classid = o.catalog AND d.objid = o.oid AND d.deptype IN ('e', 'i', 'a')
          AND (d.deptype = 'e' OR o.kind IN ('sequence', 'function') OR (o.kind = 'type'
            AND EXISTS (SELECT FROM pg_class WHERE oid = d.refobjid AND relkind <> 'c'))) OFFSET 0)
      ORDER BY 3""";

  private static final Set<String> TABLE_WORDS =
      Set.of("table", "index", "unique", "policy", "trigger");
  private static final Pattern MAY_REMOVE =
      Pattern.compile("(?i)\\b(?:drop|rename|schema|execute|perform|call|select)\\b");

  private final SqlDatabase database;
  private List<DatabaseObject> current = List.of();
  private Map<String, List<String>> bodies = Map.of();
  private boolean stale = true;

  /** The objects that the running file found; null if it may remove none. */
  private @Nullable List<DatabaseObject> atStart;

  private final Map<String, SourceLocation> removedAt = new HashMap<>();
  private final List<ExecutedStatement> defining = new ArrayList<>();

  TracedObjects(SqlDatabase database) {
    this.database = database;
  }

  /** The objects as they are now. */
  public List<DatabaseObject> all() {
    if (stale) {
      current =
          database.query(database.dialect() == Dialect.SQLITE ? IN_SQLITE : IN_POSTGRES).stream()
              .map(TracedObjects::object)
              .toList();
      stale = false;
      bodies =
          current.stream()
              .filter(object -> !object.body().isEmpty())
              .collect(
                  Collectors.groupingBy(
                      DatabaseObject::word,
                      Collectors.mapping(DatabaseObject::body, Collectors.toList())));
    }
    return current;
  }

  /** The code of the objects with this lower-case name. */
  List<String> bodiesOf(String word) {
    all();
    return bodies.getOrDefault(word, List.of());
  }

  private static DatabaseObject object(List<@Nullable Object> row) {
    List<String> text = row.stream().map(String::valueOf).toList();
    return new DatabaseObject(
        text.get(0),
        text.get(1),
        text.get(2),
        text.get(3).lines().toList(),
        text.get(4),
        text.get(5).lines().toList(),
        text.get(6).equals("1"));
  }

  void beginFile(List<SqlStatement> statements) {
    atStart = statements.stream().anyMatch(TracedObjects::mayRemove) ? all() : null;
    removedAt.clear();
    defining.clear();
  }

  private static boolean mayDefine(SqlStatement statement) {
    SqlTokens head = statement.head();
    boolean ddl = Stream.of("CREATE", "ALTER", "DROP").anyMatch(head::startsWith);
    return StatementTargets.runsCode(statement)
        || head.startsWith("ROLLBACK")
        || (ddl
            && (!TABLE_WORDS.contains(SqlToken.fold(head.get(1).text()))
                || InspectionScope.cascades(statement)));
  }

  private static boolean mayRemove(SqlStatement statement) {
    return !statement.first().is("CREATE")
        && mayDefine(statement)
        && MAY_REMOVE.matcher(statement.sql()).find();
  }

  void follow(ExecutedStatement step) {
    // ALTER TABLE also renames a view, and sets its options.
    if (mayDefine(step.statement())
        || (step.subject() == null && step.statement().first().is("ALTER"))) {
      stale = true;
      defining.add(step);
    }
    if (atStart != null && mayRemove(step.statement())) {
      Set<DatabaseObject> now = new HashSet<>(all());
      atStart.stream()
          .filter(was -> !now.contains(was))
          .forEach(was -> removedAt.putIfAbsent(was.title(), step.location()));
    }
  }

  /** What the file that has just run did to the objects that it found. */
  List<ObjectChange> changes() {
    List<ObjectChange> changes = new ArrayList<>();
    for (DatabaseObject was : atStart == null ? List.<DatabaseObject>of() : atStart) {
      SourceLocation location = removedAt.get(was.title());
      if (location != null) {
        DatabaseObject now =
            all().stream()
                .filter(
                    other ->
                        other.name().equals(was.name())
                            && (other.kind().equals(was.kind())
                                || (other.isView() && was.isView())))
                .findFirst()
                .or(
                    () ->
                        all().stream()
                            .filter(
                                other ->
                                    other.kind().equals(was.kind()) && other.id().equals(was.id()))
                            .findFirst())
                .orElse(null);
        changes.add(new ObjectChange(was, now, location));
      }
    }
    return changes;
  }

  /**
   * The last statement of the latest file that may have defined the object with this {@code word}.
   */
  public Optional<SourceLocation> definedAt(String word) {
    return defining.stream()
        .filter(step -> SqlToken.fold(step.statement().sql()).contains(word))
        .reduce(
            (earlier, later) -> isAbout(earlier, word) && !isAbout(later, word) ? earlier : later)
        .map(ExecutedStatement::location);
  }

  private static boolean isAbout(ExecutedStatement step, String word) {
    SqlTokens head = step.statement().head();
    return (head.find("AS") < 0 ? head : head.slice(0, head.find("AS"))).words().contains(word);
  }
}
