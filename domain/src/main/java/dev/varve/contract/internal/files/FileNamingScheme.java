package dev.varve.contract.internal.files;

import dev.varve.migrations.internal.MigrationVersion;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import java.text.Normalizer;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The file name pattern of each migration tool. */
public enum FileNamingScheme {
  SEQUENTIAL(
      "\\d{4}_[a-z0-9_]{1,48}\\.sql",
      "NNNN_snake_case_summary.sql, with a summary of up to 48 characters", "%s_%s.sql"),
  TIMESTAMPED("\\d{8,}_.+\\.sql", "TIMESTAMP_summary.sql", "%s_%s.sql"),
  FLYWAY("(?:.*/)?(?:[VB]\\d[\\d._]*|R)__[^/]+\\.sql", "V1__summary.sql", "V%s__%s.sql"),
  PAIRS("\\d+_.*\\.up\\.sql", "VERSION_summary.up.sql", "%s_%s.up.sql"),
  GOOSE("\\d+_.+\\.sql", "VERSION_summary.sql", "%s_%s.sql"),
  DBMATE("\\d.*\\.sql", "VERSION_summary.sql", "%s_%s.sql"),
  PRISMA("\\d[^/]*/migration\\.sql", "TIMESTAMP_summary/migration.sql", "%s_%s/migration.sql"),
  DIESEL("\\d[\\d-]*_[^/]+/up\\.sql", "VERSION_summary/up.sql", "%s_%s/up.sql"),
  DRIZZLE("\\d{4,}(?:_.+)?\\.sql", "NNNN_summary.sql", "%s_%s.sql");

  private static final Pattern TIMESTAMP = Pattern.compile("\\d{8}");
  private static final Pattern NUMBER =
      Pattern.compile("^[VB]?(\\d+(?:-\\d\\d-\\d\\d-\\d+|(?:[._]\\d+)+(?=__))?)");

  private final String pattern;
  private final String form;
  private final String template;

  FileNamingScheme(String pattern, String form, String template) {
    this.pattern = pattern;
    this.form = form;
    this.template = template;
  }

  public static FileNamingScheme of(MigrationFolder folder) {
    return switch (folder.layout()) {
      case NUMBERED, PLAIN -> isTimestamped(folder) ? TIMESTAMPED : SEQUENTIAL;
      case FLYWAY -> FLYWAY;
      case PAIRS -> PAIRS;
      case GOOSE -> GOOSE;
      case DBMATE -> DBMATE;
      case PRISMA -> PRISMA;
      case DIESEL -> DIESEL;
      case DRIZZLE -> DRIZZLE;
    };
  }

  /** Whether most of its migrations are numbered by the time, and not by counting. */
  public static boolean isTimestamped(MigrationFolder folder) {
    long stamped =
        folder.migrations().stream()
            .filter(m -> TIMESTAMP.matcher(number(m).orElse("").replace("-", "")).lookingAt())
            .count();
    return stamped * 2 > folder.migrations().size();
  }

  /** A migration's number, as its name spells it. */
  public static Optional<String> number(MigrationFile migration) {
    Matcher number = NUMBER.matcher(migration.label());
    return number.find() ? Optional.of(number.group(1)) : Optional.empty();
  }

  /** A migration's number, parsed so that it can be compared. */
  public static Optional<MigrationVersion> version(MigrationFile migration) {
    return number(migration)
        .flatMap(number -> MigrationVersion.of("V" + number.replace("-", "") + "__"));
  }

  /** Words as a summary: lower case, with underscores between them. */
  public static String summary(String words) {
    String plain = Normalizer.normalize(words, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
    return SqlToken.fold(plain.replaceAll("([a-z])([A-Z])", "$1_$2"))
        .replaceAll("[^a-z0-9]+", "_")
        .replaceAll("^_|_$", "");
  }

  public Predicate<String> accepts() {
    return Pattern.compile(pattern).asMatchPredicate();
  }

  public String form() {
    return form;
  }

  public String name(String number, String summary) {
    return template.formatted(number, summary);
  }
}
