package dev.varve.imports.internal;

import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlPolicy;
import dev.varve.ports.spi.sql.SqlRowSecurity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a table's row-level security as the lines that the catalog records, and compares such
 * lines.
 */
public final class PolicyText {
  private static final String ENABLED = "ENABLE ROW LEVEL SECURITY";
  private static final String FORCED = "FORCE ROW LEVEL SECURITY";
  private static final Pattern POLICY_NAME = Pattern.compile("POLICY (\"(?:[^\"]|\"\")*+\")");

  private PolicyText() {}

  public static List<String> of(SqlRowSecurity security) {
    List<String> lines = new ArrayList<>();
    if (security.enabled()) {
      lines.add(ENABLED);
    }
    if (security.forced()) {
      lines.add(FORCED);
    }
    security.policies().forEach(policy -> lines.add(of(policy)));
    return lines;
  }

  private static String of(SqlPolicy policy) {
    return "POLICY "
        + SqlDatabase.quote(policy.name())
        + (policy.permissive() ? "" : " AS RESTRICTIVE")
        + " FOR "
        + policy.command()
        + " TO "
        + String.join(", ", policy.roles())
        + (policy.usingSql() == null ? "" : " USING (" + policy.usingSql() + ")")
        + (policy.checkSql() == null ? "" : " WITH CHECK (" + policy.checkSql() + ")");
  }

  /** A phrase for each difference, such as {@code policy "own" dropped}. */
  public static List<String> differences(List<String> from, List<String> to) {
    Map<String, String> was = bySubject(from);
    Map<String, String> now = bySubject(to);
    return Stream.concat(was.keySet().stream(), now.keySet().stream())
        .distinct()
        .filter(subject -> !Objects.equals(was.get(subject), now.get(subject)))
        .map(subject -> describe(subject, was.containsKey(subject), now.get(subject)))
        .toList();
  }

  private static String describe(String subject, boolean existed, @Nullable String now) {
    return switch (subject) {
      case ENABLED -> "row-level security " + (existed ? "disabled" : "enabled");
      case FORCED -> "row-level security " + (existed ? "no longer forced" : "forced");
      default ->
          "policy "
              + subject
              + (now == null
                  ? " dropped"
                  : (existed ? " changed to" : " added:")
                      + POLICY_NAME.matcher(now).replaceFirst("").replaceAll("\\s+", " "));
    };
  }

  private static Map<String, String> bySubject(List<String> lines) {
    Map<String, String> subjects = new LinkedHashMap<>();
    for (String line : lines) {
      Matcher name = POLICY_NAME.matcher(line);
      subjects.put(name.lookingAt() ? name.group(1) : line, line);
    }
    return subjects;
  }
}
