package dev.varve.migrations.spi;

import dev.varve.error.spi.Errors;
import dev.varve.migrations.internal.setup.Placeholders;
import dev.varve.migrations.internal.setup.PreparedDatabase;
import dev.varve.migrations.internal.setup.SkipEntry;
import dev.varve.migrations.internal.setup.SupabasePreset;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a project's migrations need in order to run on an empty scratch database.
 *
 * @param setup SQL to run first, each file named by its path from the folder of migrations. What it
 *     creates is not judged or imported.
 * @param preset one of {@link #PRESETS}, which runs before {@code setup}; null if none was chosen
 * @param placeholders text that the migration tool substitutes, by name
 * @param skip files and statements that cannot run here, as {@code FILE} or {@code FILE:LINE}
 */
public record RunSettings(
    List<MigrationFile> setup,
    @Nullable String preset,
    Map<String, String> placeholders,
    List<String> skip) {
  public static final String SUPABASE = "supabase";
  public static final List<String> PRESETS = List.of(SUPABASE, "none");
  public static final RunSettings NONE = new RunSettings(List.of(), null, Map.of(), List.of());

  public RunSettings {
    setup = List.copyOf(setup);
    placeholders = Collections.unmodifiableMap(new TreeMap<>(placeholders));
    skip = List.copyOf(skip);
    placeholders.forEach(Placeholders::requireValid);
    if (preset != null && !PRESETS.contains(preset)) {
      throw Errors.invalid(
          "use the preset " + Errors.quote(preset),
          "Varve does not know it",
          "Name one of " + String.join(", ", PRESETS));
    }
  }

  /**
   * The settings that a folder's place implies: a preset, if it is Supabase's.
   *
   * @param path the folder's absolute path
   * @param config the text of the {@code config.toml} beside the folder; empty if there is none
   */
  public static RunSettings detect(String path, String config) {
    String slashed = path.replace('\\', '/');
    boolean configured =
        config.matches("(?s)(?:.*\\n)?project_id\\s*=.*") && config.contains("[auth");
    return slashed.endsWith("/supabase/migrations")
            || (slashed.endsWith("/migrations") && configured)
        ? new RunSettings(List.of(), SUPABASE, Map.of(), List.of())
        : NONE;
  }

  /** These settings with more, such as those of flags. The other's preset and values win. */
  public RunSettings plus(RunSettings other) {
    Map<String, String> values = new TreeMap<>(placeholders);
    values.putAll(other.placeholders);
    return new RunSettings(
        Stream.concat(setup.stream(), other.setup.stream()).distinct().toList(),
        other.preset == null ? preset : other.preset,
        values,
        Stream.concat(skip.stream(), other.skip.stream()).distinct().toList());
  }

  /** These settings for one file alone: what they skip in other files is left out. */
  public RunSettings onlyFor(MigrationFile file) {
    return new RunSettings(
        setup,
        preset,
        placeholders,
        skip.stream().filter(entry -> SkipEntry.parse(entry).names(file)).toList());
  }

  /** Whether the preset needs PostgreSQL. */
  public boolean needsPostgres() {
    return SUPABASE.equals(preset);
  }

  /** Whether any SQL runs before the first migration. */
  public boolean hasSetup() {
    return needsPostgres() || !setup.isEmpty();
  }

  /** A file with its placeholders filled in, and with the lines to skip marked. */
  public MigrationFile applyTo(MigrationFile file) {
    MigrationFile filled = file.toRun(Placeholders.fill(file.written(), placeholders), Set.of());
    Set<Integer> lines = new HashSet<>();
    skip.stream()
        .map(SkipEntry::parse)
        .filter(entry -> entry.names(file))
        .forEach(entry -> lines.add(entry.line()));
    if (needsPostgres()) {
      lines.addAll(SupabasePreset.hostedExtensionLines(filled));
    }
    return filled.toRun(filled.text(), lines);
  }

  /**
   * The files and statements that are skipped, and so unchecked, as {@code FILE} or {@code
   * FILE:LINE}. Throws if an entry of {@code skip} names nothing.
   *
   * @param files as {@link #applyTo} returned them
   */
  public List<String> unchecked(List<MigrationFile> files, Dialect dialect) {
    skip.forEach(entry -> SkipEntry.parse(entry).requireAmong(files, dialect));
    List<String> places = new ArrayList<>();
    for (MigrationFile file : files) {
      if (file.skippedLines().contains(SkipEntry.WHOLE_FILE)) {
        places.add(file.name());
      } else if (!file.skippedLines().isEmpty()) {
        file.up(dialect).statements().stream()
            .filter(file::skips)
            .forEach(statement -> places.add(file.name() + ":" + statement.line()));
      }
    }
    return places;
  }

  /**
   * Runs the preset and the setup on an empty scratch database, which is closed if they fail.
   *
   * @return that database, without the tables that they created in its list of tables
   */
  public SqlDatabase prepare(SqlDatabase scratch) {
    return hasSetup() ? PreparedDatabase.setUp(scratch, setupFiles(scratch.dialect())) : scratch;
  }

  /**
   * Hides from a user's own database the tables that the preset and the setup create.
   *
   * @param scratch an empty database in which to find out which those are. This closes it.
   */
  public SqlDatabase withoutSetupTables(SqlDatabase database, SqlDatabase scratch) {
    try (PreparedDatabase prepared =
        PreparedDatabase.setUp(scratch, setupFiles(scratch.dialect()))) {
      return prepared.hideSameTablesIn(
          database, needsPostgres() ? SupabasePreset.SCHEMAS : Set.of());
    }
  }

  private List<MigrationFile> setupFiles(Dialect dialect) {
    List<MigrationFile> files = new ArrayList<>();
    if (needsPostgres() && dialect == Dialect.POSTGRESQL) {
      files.add(SupabasePreset.SETUP);
    }
    setup.forEach(
        file -> files.add(file.toRun(Placeholders.fill(file.written(), placeholders), Set.of())));
    return files;
  }
}
