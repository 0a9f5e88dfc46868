package dev.varve.contract.internal.files;

import dev.varve.migrations.internal.MigrationVersion;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.FolderLayout;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import java.text.Normalizer;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The file name pattern of each migration tool. */
public enum FileNamingScheme {
  SEQUENTIAL("\\d.*\\.sql", "NUMBER_summary.sql", "%s_%s.sql"),
  TIMESTAMPED("\\d{8}.*\\.sql", "TIMESTAMP_summary.sql", "%s_%s.sql"),
  UNNUMBERED(".+", "NAME.sql", "%2$s.sql"),
  DATED("\\d{4}[-_.]?\\d\\d[-_.]?\\d\\d.*\\.sql", "DATE_summary.sql", "%s_%s.sql"),
  NODE_PG_MIGRATE("\\d+[-_].+\\.sql", "TIMESTAMP_summary.sql", "%s_%s.sql"),
  POSTGRATOR("\\d+\\.do(?:\\..+)?\\.sql", "VERSION.do.summary.sql", "%s.do.%s.sql"),
  LIQUIBASE(".+", "NAME.sql", "%s_%s.sql"),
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

  private static final Pattern DIESEL_NUMBER = Pattern.compile("^(\\d(?:[\\d-]*\\d)?)");
  private static final int TIMESTAMP_DIGITS = 14;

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
      case PLAIN -> folder.migrations().isEmpty() ? SEQUENTIAL : UNNUMBERED;
      case NUMBERED, SQL_MIGRATE ->
          isDated(folder) ? DATED : isTimestamped(folder) ? TIMESTAMPED : SEQUENTIAL;
      case NODE_PG_MIGRATE -> NODE_PG_MIGRATE;
      case POSTGRATOR -> POSTGRATOR;
      case LIQUIBASE -> LIQUIBASE;
      case FLYWAY -> FLYWAY;
      case PAIRS -> PAIRS;
      case GOOSE -> GOOSE;
      case DBMATE -> DBMATE;
      case PRISMA -> PRISMA;
      case DIESEL -> DIESEL;
      case DRIZZLE ->
          folder.migrations().stream().anyMatch(m -> m.name().endsWith("/migration.sql"))
              ? PRISMA
              : DRIZZLE;
    };
  }

  private static boolean isDated(MigrationFolder folder) {
    return folder.migrations().stream().filter(m -> DatedName.of(m).isPresent()).count() * 2
        > folder.migrations().size();
  }

  /** Whether most of its migrations are numbered by the time, and not by counting. */
  public static boolean isTimestamped(MigrationFolder folder) {
    long stamped =
        folder.migrations().stream()
            .filter(
                m ->
                    DatedName.of(m).isPresent()
                        || TIMESTAMP.matcher(number(m).orElse("").replace("-", "")).lookingAt())
            .count();
    return stamped * 2 > folder.migrations().size();
  }

  /** A migration's number, as its name spells it. Liquibase gives a name's digits no meaning. */
  public static Optional<String> number(MigrationFile migration) {
    return switch (migration.layout()) {
      case LIQUIBASE -> Optional.empty();
      case DIESEL -> leading(DIESEL_NUMBER, migration);
      default ->
          DatedName.of(migration).map(DatedName::number).or(() -> leading(NUMBER, migration));
    };
  }

  /** Whether a lock line has a migration's number. Older locks have only the year of a date. */
  public static boolean hasNumber(MigrationFile migration, String locked) {
    return number(migration).orElse(locked).equals(locked)
        || leading(NUMBER, migration).filter(locked::equals).isPresent();
  }

  private static Optional<String> leading(Pattern pattern, MigrationFile migration) {
    Matcher number = pattern.matcher(migration.label());
    return number.find() ? Optional.of(number.group(1)) : Optional.empty();
  }

  /** A migration's number, parsed so that it can be compared. */
  public static Optional<MigrationVersion> version(MigrationFile migration) {
    boolean dated =
        DatedName.of(migration).isPresent() || migration.layout() == FolderLayout.DIESEL;
    return number(migration)
        .map(number -> dated ? asTimestamp(number.replaceAll("\\D", "")) : number.replace("-", ""))
        .flatMap(number -> MigrationVersion.of("V" + number + "__"));
  }

  /** Pads a date to 14 digits, and makes any further digits a second part, so that all compare. */
  private static String asTimestamp(String digits) {
    if (digits.length() > TIMESTAMP_DIGITS) {
      return digits.substring(0, TIMESTAMP_DIGITS) + "." + digits.substring(TIMESTAMP_DIGITS);
    }
    return TIMESTAMP.matcher(digits).lookingAt()
        ? digits + "0".repeat(TIMESTAMP_DIGITS - digits.length())
        : digits;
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

  /** Whether the project chose how to spell its names, where other schemes are a tool's. */
  boolean isFreelySpelt() {
    return this == SEQUENTIAL || this == TIMESTAMPED;
  }

  public String name(String number, String summary, NameStyle style) {
    return isFreelySpelt() || this == NODE_PG_MIGRATE
        ? style.stem(number, summary) + ".sql"
        : template.formatted(number, style.words(summary));
  }
}
