package dev.varve.app.cli.migrations;

import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.SpellingHints;
import dev.varve.migrations.spi.FolderLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a folder's migration tool and its placeholders, as a picocli mixin. */
public final class ToolOption {
  @Option(
      names = "--tool",
      paramLabel = "NAME",
      description =
          "The migration tool, such as drizzle or goose. Default: tool in varve.toml, or detected.")
  private @Nullable String tool;

  @Option(
      names = "--placeholder",
      paramLabel = "NAME=VALUE",
      description = "Text that the tool substitutes, as for $${NAME} or :NAME. May be repeated.")
  private List<String> placeholders = new ArrayList<>();

  /** The placeholders' values by name. */
  Map<String, String> placeholders() {
    Map<String, String> values = new HashMap<>();
    for (String given : placeholders) {
      String[] parts = given.split("=", 2);
      if (parts.length < 2) {
        throw Errors.invalid(
            "use --placeholder " + Errors.quote(given),
            "it has no value",
            "Write it as NAME=VALUE");
      }
      values.put(parts[0], parts[1]);
    }
    return values;
  }

  /** The tool's name, or null if the option was not given. */
  @Nullable String name() {
    if (tool == null) {
      return null;
    }
    String name = tool.toLowerCase(Locale.ROOT);
    if (!FolderLayout.toolNames().contains(name)) {
      throw Errors.invalid(
          "use --tool " + Errors.quote(tool),
          "it is not a migration tool that Varve knows",
          SpellingHints.remedy(name, FolderLayout.toolNames()));
    }
    return name;
  }
}
