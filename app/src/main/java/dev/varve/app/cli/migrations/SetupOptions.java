package dev.varve.app.cli.migrations;

import dev.varve.contract.spi.TargetEngine;
import dev.varve.lint.spi.SettingFlags;
import dev.varve.lint.spi.UserDatabases;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that supply what a project's SQL assumes, as a picocli mixin. */
public final class SetupOptions {
  @Option(
      names = "--engine",
      paramLabel = "NAME",
      description = "sqlite, d1 or postgresql. Default: engine in varve.toml, or detected.")
  private @Nullable TargetEngine engine;

  @Option(
      names = "--setup",
      paramLabel = "FILE",
      description = "SQL to run first. What it creates is not judged or imported. May be repeated.")
  private List<String> setup = new ArrayList<>();

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description =
          "A built-in setup: supabase, or none. Default: preset in varve.toml, or detected.")
  private @Nullable String preset;

  @Option(
      names = "--skip",
      paramLabel = "FILE[:LINE]",
      description =
          "A file or a statement that cannot run here, and stays unchecked. May be repeated.")
  private List<String> skip = new ArrayList<>();

  /** These options, with those that say how the tool reads a file. */
  public SettingFlags flags(ToolOption tool) {
    return new SettingFlags(
        tool.name(),
        engine,
        setup.stream().map(UserDatabases::path).toList(),
        preset,
        tool.placeholders(),
        skip,
        null);
  }
}
