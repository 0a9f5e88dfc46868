package dev.varve.app.cli.catalog;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.FileErrors;
import dev.varve.records.spi.JavaRecordGenerator;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve catalog codegen}: generates a Java record for a table's rows. */
@Command(
    description =
        "Write a Java record for a table's rows, with its column names and its pinned fingerprint.",
    footer =
        "varve catalog codegen --table clients --package com.example.shop --output src/main/java")
public final class CatalogCodegenCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Option(
      names = "--package",
      paramLabel = "NAME",
      description = "The record's package. Default: none.")
  private String packageName = "";

  @Option(
      names = "--class",
      paramLabel = "NAME",
      description = "The record's name. Default: the table's, and Row.")
  private @Nullable String className;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "The source root to write the file under. Default: print it.")
  private @Nullable Path root;

  @Override
  public ExitStatus run(CommandContext call) {
    TableSchema schema = call.tenant().catalog().describe(table.name()).schema();
    JavaRecordGenerator source = JavaRecordGenerator.of(schema, packageName, className);

    if (root != null) {
      Path file = root.resolve(packageName.replace('.', '/')).resolve(source.className() + ".java");
      write(file, source.text());
      call.out()
          .result(
              new GeneratedClass(
                  schema.name(), schema.fingerprint(), source.className(), file.toString(), null),
              TextStyle.PLAIN,
              "Wrote " + file + ", pinned to " + schema.fingerprint() + ".");
    } else if (call.out().isJson()) {
      call.out()
          .json(
              new GeneratedClass(
                  schema.name(), schema.fingerprint(), source.className(), null, source.text()));
    } else {
      call.out().raw(source.text().stripTrailing());
    }
    return ExitStatus.DONE;
  }

  private static void write(Path file, String text) {
    try {
      if (Files.exists(file)
          && !new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
              .contains(text.lines().findFirst().orElseThrow())) {
        throw Errors.invalid(
            "write " + file,
            "a file is there that this command did not write",
            "Move it, or choose another name with --class");
      }
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.writeString(file, text);
    } catch (IOException e) {
      throw Errors.invalid(
          "write " + file, FileErrors.reason(e), "Give a directory that you can write to");
    }
  }

  /** The generated class, with either the file that was written or its source. */
  private record GeneratedClass(
      String table,
      Fingerprint fingerprint,
      @JsonProperty("class") String className,
      @JsonInclude(NON_NULL) @Nullable String file,
      @JsonInclude(NON_NULL) @Nullable String source) {}
}
