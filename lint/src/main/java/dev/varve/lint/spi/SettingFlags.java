package dev.varve.lint.spi;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.migrations.spi.RunSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings that flags give. They override single values of varve.toml, and add to its lists.
 *
 * @param settings the text to use in place of varve.toml, or null
 */
public record SettingFlags(
    @Nullable String tool,
    @Nullable TargetEngine engine,
    List<Path> setup,
    @Nullable String preset,
    Map<String, String> placeholders,
    List<String> skip,
    @Nullable String settings) {
  static final SettingFlags NONE =
      new SettingFlags(null, null, List.of(), null, Map.of(), List.of(), null);

  SettingFlags withSettings(String toml) {
    return new SettingFlags(tool, engine, setup, preset, placeholders, skip, toml);
  }

  /** The run settings alone, for a source in this folder. */
  public RunSettings run(Path folder, InputFiles files) {
    return new RunSettings(
        setup.stream().map(file -> ContractFile.setupFile(file, folder, files)).toList(),
        preset == null ? null : ContractSettings.fold(preset),
        placeholders,
        skip);
  }

  /** Some settings, with these flags applied. */
  ContractSettings over(ContractSettings written, RunSettings run) {
    ContractSettings chosen = written.withRun(written.run().plus(run));
    chosen = tool == null ? chosen : chosen.withTool(tool);
    return engine == null ? chosen : chosen.on(engine);
  }
}
