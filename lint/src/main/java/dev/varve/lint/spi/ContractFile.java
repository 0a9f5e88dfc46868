package dev.varve.lint.spi;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.lint.spi.text.SpellingHints;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.migrations.spi.FolderLayout;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.RunSettings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/**
 * Reads a project's lint settings from {@code varve.toml}. An unknown key is an error, so that
 * typos are caught.
 */
final class ContractFile {
  private static final List<String> KEYS =
      List.of(
          "engine",
          "tool",
          "baseline",
          "tenant_column",
          "tenant_type",
          "exempt",
          "internal",
          "disable",
          "ignore",
          "setup",
          "preset",
          "placeholders",
          "skip");
  private static final List<String> ENGINES = List.of("sqlite", "d1", "postgresql");

  private final Path path;
  private final InputFiles files;
  private final TextFile file;
  private final TomlParseResult toml;

  /** Paths in the text start at the folder of {@code path}. */
  ContractFile(Path path, TextFile file, InputFiles files) {
    this.path = path;
    this.files = files;
    this.file = file;
    toml = Toml.parse(file.readAll(VarveLimits.MIB));
  }

  /** Reads a setup file, and names it by its path from the folder of migrations. */
  static MigrationFile setupFile(Path setup, Path folder, InputFiles files) {
    Path name = folder.toAbsolutePath().normalize().relativize(setup.toAbsolutePath().normalize());
    return new MigrationFile(
        name.toString().replace(File.separatorChar, '/'),
        files.at(setup).readAll(VarveLimits.SQL_FILE_BYTES));
  }

  @Nullable String baseline() {
    return toml.isLong("baseline")
        ? String.valueOf(toml.get("baseline"))
        : text("baseline").orElse(null);
  }

  boolean namesEngine() {
    return toml.contains("engine");
  }

  /** The settings for the migrations in a folder. */
  ContractSettings over(ContractSettings defaults, Path folder) {
    if (toml.hasErrors()) {
      throw file.invalid(
          toml.errors().get(0).position().line(),
          "it is not valid TOML",
          "Write it as key = \"value\"");
    }
    for (String key : toml.keySet()) {
      requireAmong(KEYS, key, key, "a setting of the migration contract");
    }
    String engine =
        ContractSettings.fold(text("engine").orElse(defaults.engine().name()))
            .replaceFirst("^postgres$", "postgresql");
    requireAmong(ENGINES, engine, "engine", "an engine");
    Optional<String> tool = text("tool").map(ContractSettings::fold);
    tool.ifPresent(
        name ->
            requireAmong(
                FolderLayout.toolNames(), name, "tool", "a migration tool that Varve knows"));
    for (String id : list("disable")) {
      requireAmong(MigrationChecks.ruleIds(), id, "disable", "a rule or a group");
      if (!MigrationChecks.canDisable(id)) {
        throw refusal("disable", id + " can never be turned off", "Remove it");
      }
    }
    return new ContractSettings(
        true,
        TargetEngine.valueOf(engine.toUpperCase(Locale.ROOT)),
        tool.orElse(null),
        baseline(),
        text("tenant_column").orElse(defaults.tenantColumn()),
        text("tenant_type").orElse(defaults.tenantType()),
        list("exempt").stream().map(ContractSettings::fold).collect(Collectors.toSet()),
        list("internal").stream().map(ContractSettings::fold).collect(Collectors.toSet()),
        Set.copyOf(list("disable")),
        Set.copyOf(list("ignore")),
        defaults.run().plus(runSettings(folder)));
  }

  private RunSettings runSettings(Path folder) {
    Optional<String> preset = text("preset").map(ContractSettings::fold);
    preset.ifPresent(name -> requireAmong(RunSettings.PRESETS, name, "preset", "a preset"));
    List<MigrationFile> setup = new ArrayList<>();
    for (String name : list("setup")) {
      // The settings may come from a stranger's pull request, and an error quotes the file's text.
      if (!name.matches("(?i)[^\\x00]+\\.p?g?sql")
          || !Files.isRegularFile(path.resolveSibling(name))) {
        throw refusal(
            "setup",
            Errors.quote(name) + " is not a .sql file that exists",
            "Give its path from this file's folder");
      }
      setup.add(setupFile(path.resolveSibling(name), folder, files));
    }
    return new RunSettings(setup, preset.orElse(null), placeholders(), list("skip"));
  }

  private Map<String, String> placeholders() {
    Map<String, String> values = new HashMap<>();
    Object written = toml.get("placeholders");
    String remedy = "Write [placeholders] last, with lines of name = \"value\" below it";
    if (written instanceof TomlTable table) {
      for (Map.Entry<List<String>, Object> entry : table.entryPathSet()) {
        String name = String.join(".", entry.getKey());
        if (entry.getValue() instanceof TomlArray) {
          throw refusal("placeholders", "the placeholder " + name + " is a list", remedy);
        }
        values.put(name, entry.getValue().toString());
      }
    } else if (written != null) {
      throw refusal("placeholders", "placeholders is not a table", remedy);
    }
    return values;
  }

  private Optional<String> text(String key) {
    Object value = toml.get(key);
    if (value != null && !(value instanceof String text && !text.isBlank())) {
      throw refusal(key, key + " is empty, or is not text", "Write it as " + key + " = \"value\"");
    }
    return Optional.ofNullable((String) value);
  }

  private List<String> list(String key) {
    Object value = toml.get(key);
    List<Object> items =
        value == null
            ? List.of()
            : value instanceof TomlArray array ? array.toList() : List.of(value);
    if (!items.stream().allMatch(String.class::isInstance)) {
      throw refusal(
          key, key + " is not a list of names", "Write it as " + key + " = [\"one\", \"other\"]");
    }
    return items.stream().map(String.class::cast).toList();
  }

  private void requireAmong(List<String> known, String given, String key, String what) {
    if (!known.contains(given)) {
      throw refusal(
          key, Errors.quote(given) + " is not " + what, SpellingHints.remedy(given, known));
    }
  }

  private VarveException refusal(String key, String why, String remedy) {
    return file.invalid(
        Objects.requireNonNull(toml.inputPositionOf(List.of(key))).line(), why, remedy);
  }
}
