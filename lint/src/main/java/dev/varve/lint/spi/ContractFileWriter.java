package dev.varve.lint.spi;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.InitialSettings;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.RunSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.Toml;

/**
 * Writes the {@code varve.toml} that {@code migrations init} creates, with a comment on each key.
 */
public final class ContractFileWriter {
  private ContractFileWriter() {}

  public static String toml(InitialSettings initial) {
    ContractSettings settings = initial.settings();
    List<String> parts = new ArrayList<>();
    parts.add("# The migration contract. `varve migrations rules` lists its groups and rules.");
    // An explicit "sqlite" would override a wrangler config that is added later.
    parts.add(
        settings.engine() == TargetEngine.SQLITE
            ? "# For Cloudflare D1: engine = \"d1\""
            : "engine = " + quoted(settings.engine().name().toLowerCase(Locale.ROOT)));
    Optional.ofNullable(settings.tool())
        .ifPresent(
            tool -> parts.add("# The tool that runs these migrations.\ntool = " + quoted(tool)));
    Optional.ofNullable(settings.baseline())
        .ifPresent(
            last ->
                parts.add(
                    "# Only the migrations after this one must conform.\nbaseline = "
                        + quoted(last)));
    parts.add(
        String.join(
            "\n",
            initial.tenant().isPresent()
                ? "# The column that names a row's tenant."
                : "# No tenant column was found. If there is one, name it here and check disable below.",
            "tenant_column = " + quoted(settings.tenantColumn()),
            "tenant_type = " + quoted(settings.tenantType())));

    parts.add("# Tables that belong to no tenant.\nexempt = " + list(settings.exempt()));
    if (!settings.internal().isEmpty()) {
      parts.add("# Tables that may use AUTOINCREMENT.\ninternal = " + list(settings.internal()));
    }
    parts.add("# Groups and rules to turn off.\ndisable = " + disabled(initial));
    if (!settings.ignored().isEmpty()) {
      parts.add("# SQL files here that are not migrations.\nignore = " + list(settings.ignored()));
    }
    parts.addAll(runSettings(settings.run()));
    return String.join("\n\n", parts) + "\n";
  }

  /** The list under disable, with the reason above each that init has added. */
  private static String disabled(InitialSettings initial) {
    if (initial.turnedOff().isEmpty()) {
      return list(initial.settings().disabled());
    }
    StringBuilder list = new StringBuilder("[\n");
    for (String id : new TreeSet<>(initial.settings().disabled())) {
      Optional.ofNullable(initial.turnedOff().get(id))
          .ifPresent(why -> list.append("  # ").append(why).append('\n'));
      list.append("  ").append(quoted(id)).append(",\n");
    }
    return list + "]";
  }

  /** These go last, since every key below {@code [placeholders]} belongs to that table. */
  private static List<String> runSettings(RunSettings run) {
    List<String> parts = new ArrayList<>();
    Optional.ofNullable(run.preset())
        .ifPresent(name -> parts.add("# A built-in setup.\npreset = " + quoted(name)));
    if (!run.setup().isEmpty()) {
      parts.add(
          "# SQL to run before the first migration.\nsetup = "
              + inOrder(run.setup().stream().map(MigrationFile::name)));
    }
    if (!run.skip().isEmpty()) {
      parts.add(
          "# Files and statements that cannot run here.\nskip = " + inOrder(run.skip().stream()));
    }
    if (!run.placeholders().isEmpty()) {
      StringBuilder table =
          new StringBuilder(
              "# Text that the tool substitutes. Keep this table last.\n[placeholders]");
      run.placeholders()
          .forEach(
              (name, value) ->
                  table.append('\n').append(quoted(name)).append(" = ").append(quoted(value)));
      parts.add(table.toString());
    }
    return parts;
  }

  private static String quoted(String text) {
    return "\"" + Toml.tomlEscape(text).toString().replace("\\'", "'") + "\"";
  }

  private static String list(Set<String> texts) {
    return inOrder(texts.stream().sorted());
  }

  private static String inOrder(Stream<String> texts) {
    return texts.map(ContractFileWriter::quoted).collect(Collectors.joining(", ", "[", "]"));
  }
}
