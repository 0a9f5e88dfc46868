package dev.varve.contract.spi;

import dev.varve.contract.internal.files.FileNamingScheme;
import dev.varve.error.spi.Errors;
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
    String name = naming.name(number(folder, naming, now), summary);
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
      case PAIRS, DIESEL ->
          List.of(
              new MigrationFile(name, title),
              new MigrationFile(name.replaceFirst("up\\.sql$", "down.sql"), title));
      default -> List.of(new MigrationFile(name, title));
    };
  }

  private static String number(MigrationFolder folder, FileNamingScheme naming, Instant now) {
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
    if (FileNamingScheme.isTimestamped(folder)) {
      String stamp =
          DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT)
              .withZone(ZoneOffset.UTC)
              .format(now);
      String digits = next.max(new BigInteger(stamp)).toString();
      return written.contains("-")
          ? digits.replaceFirst("(\\d{4})(\\d\\d)(\\d\\d)", "$1-$2-$3-")
          : digits;
    }
    int width = naming == FileNamingScheme.SEQUENTIAL ? 4 : written.split("[._]", -1)[0].length();
    return String.format(Locale.ROOT, "%0" + width + "d", next);
  }
}
