package dev.varve.contract.spi;

import dev.varve.contract.internal.files.DatedName;
import dev.varve.contract.internal.files.FileNamingScheme;
import dev.varve.contract.internal.files.NameStyle;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.spi.FolderLayout;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import java.math.BigInteger;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Generates the name and initial text of a folder's next migration. */
public final class NextMigrationFile {
  private static final int SUMMARY_LENGTH = 48;

  private NextMigrationFile() {}

  /**
   * The files to create, with their initial text. Some layouts have a second file for the down
   * migration.
   */
  public static List<MigrationFile> of(MigrationFolder folder, String words, Instant now) {
    String summary = FileNamingScheme.summary(words.replaceFirst("\\.sql$", ""));
    String what = "name a migration " + Errors.quote(words);
    if (summary.isEmpty() || summary.length() > SUMMARY_LENGTH) {
      throw Errors.invalid(
          what,
          "a summary has 1 to " + SUMMARY_LENGTH + " letters, digits and underscores",
          "Give one such as add_orders");
    }
    FileNamingScheme naming = FileNamingScheme.of(folder);
    if (naming == FileNamingScheme.LIQUIBASE) {
      throw Errors.invalid(
          what,
          "Liquibase's changelog decides which files run",
          "Create the file, and include it in the changelog");
    }
    NameStyle style = new NameStyle(folder);
    String name =
        datedName(folder, summary, now)
            .orElseGet(() -> naming.name(number(folder, naming, style, now), summary, style));
    if (naming == FileNamingScheme.UNNUMBERED
        && folder.migrations().stream().anyMatch(other -> other.name().compareTo(name) > 0)) {
      throw Errors.invalid(
          what,
          "these migrations run by name, and " + name + " would not be the last",
          "Give a summary that sorts after the others");
    }
    if (!naming.accepts().test(name)) {
      throw Errors.invalid(
          what,
          name + " would not have the form " + naming.form(),
          "Check the number of the last migration");
    }
    String title = "-- " + words.strip().replaceAll("\\R", " ") + "\n\n";
    return switch (naming) {
      case GOOSE -> List.of(new MigrationFile(name, title + "-- +goose Up\n\n-- +goose Down\n"));
      case DBMATE ->
          List.of(new MigrationFile(name, "-- migrate:up\n" + title + "-- migrate:down\n"));
      case NODE_PG_MIGRATE ->
          List.of(new MigrationFile(name, title + "-- Up Migration\n\n-- Down Migration\n"));
      case POSTGRATOR ->
          List.of(
              new MigrationFile(name, title),
              new MigrationFile(name.replace(".do.", ".undo."), title));
      case PAIRS, DIESEL ->
          List.of(
              new MigrationFile(name, title),
              new MigrationFile(name.replaceFirst("up\\.sql$", "down.sql"), title));
      default ->
          List.of(
              new MigrationFile(
                  name,
                  folder.layout() == FolderLayout.SQL_MIGRATE
                      ? title + "-- +migrate Up\n\n-- +migrate Down\n"
                      : title));
    };
  }

  /** The next name in a folder whose last migration starts with a date. */
  private static Optional<String> datedName(MigrationFolder folder, String summary, Instant now) {
    if (folder.migrations().isEmpty()) {
      return Optional.empty();
    }
    MigrationFile last = folder.migrations().get(folder.migrations().size() - 1);
    String ending = folder.layout() == FolderLayout.PRISMA ? "/migration.sql" : ".sql";
    return DatedName.of(last).map(dated -> dated.next(summary, now, last.label()) + ending);
  }

  private static String number(
      MigrationFolder folder, FileNamingScheme naming, NameStyle style, Instant now) {
    Optional<MigrationFile> last =
        folder.migrations().stream()
            .filter(m -> FileNamingScheme.version(m).isPresent())
            .max(Comparator.comparing(m -> FileNamingScheme.version(m).orElseThrow()));
    if (last.isEmpty()) {
      return "0001";
    }
    String written = FileNamingScheme.number(last.get()).orElseThrow();
    BigInteger next =
        FileNamingScheme.version(last.get()).orElseThrow().parts().get(0).add(BigInteger.ONE);
    if (written.matches("1\\d{12}")) {
      // Milliseconds since 1970, as node-pg-migrate writes them.
      return next.max(BigInteger.valueOf(now.toEpochMilli())).toString();
    } else if (FileNamingScheme.isTimestamped(folder)) {
      String stamp =
          DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT)
              .withZone(ZoneOffset.UTC)
              .format(now);
      String digits = next.max(new BigInteger(stamp)).toString();
      return written.contains("-")
          ? digits.replaceFirst("(\\d{4})(\\d\\d)(\\d\\d)", "$1-$2-$3-")
          : digits;
    }
    return naming == FileNamingScheme.SEQUENTIAL
        ? style.pad(next)
        : String.format(Locale.ROOT, "%0" + written.split("[._]", -1)[0].length() + "d", next);
  }
}
