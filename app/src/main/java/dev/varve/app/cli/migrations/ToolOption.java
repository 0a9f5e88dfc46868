package dev.varve.app.cli.migrations;

import dev.varve.app.input.files.SpellingHints;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.spi.FolderLayout;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names a folder's migration tool, as a picocli mixin. */
public final class ToolOption {
  @Option(
      names = "--tool",
      paramLabel = "NAME",
      description =
          "The migration tool, such as drizzle or goose. Default: tool in varve.toml, or detected.")
  private @Nullable String tool;

  /** The tool's name, or null if the option was not given. */
  public @Nullable String name() {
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
