package dev.varve.app.input.projects;

import dev.varve.app.input.files.SpellingHints;
import dev.varve.app.input.files.TextFile;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.migrations.spi.FolderLayout;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;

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
          "ignore");
  private static final List<String> ENGINES = List.of("sqlite", "d1", "postgresql");

  private final TextFile file;
  private final TomlParseResult toml;

  private ContractFile(TextFile file) {
    this.file = file;
    toml = Toml.parse(file.readAll(VarveLimits.MIB));
  }

  static ContractSettings read(TextFile file, ContractSettings defaults) {
    return new ContractFile(file).over(defaults);
  }

  private ContractSettings over(ContractSettings defaults) {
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
      if (id.equals("migration-edited")) {
        throw refusal("disable", id + " can never be turned off", "Remove it");
      }
    }
    return new ContractSettings(
        true,
        TargetEngine.valueOf(engine.toUpperCase(Locale.ROOT)),
        tool.orElse(null),
        toml.isLong("baseline")
            ? String.valueOf(toml.get("baseline"))
            : text("baseline").orElse(null),
        text("tenant_column").orElse(defaults.tenantColumn()),
        text("tenant_type").orElse(defaults.tenantType()),
        list("exempt").stream().map(ContractSettings::fold).collect(Collectors.toSet()),
        list("internal").stream().map(ContractSettings::fold).collect(Collectors.toSet()),
        Set.copyOf(list("disable")),
        Set.copyOf(list("ignore")));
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
