package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.GitCommand;
import dev.varve.app.testing.InProcessCli;
import dev.varve.lint.spi.UserDatabases;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.testservers.PostgresServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A project in a temporary folder, with its migrations in {@code m}. */
final class MigrationProjectFixture {
  static final String NOTES =
      "CREATE TABLE notes (tenant_id TEXT NOT NULL, id TEXT NOT NULL, body TEXT, PRIMARY KEY (tenant_id, id));\n";

  final Path root;
  final Path folder;
  final InProcessCli cli;
  private int count;

  MigrationProjectFixture(Path root) {
    this.root = root;
    folder = root.resolve("m");
    cli = new InProcessCli(root.resolve("home"));
  }

  Path write(String name, String text) {
    try {
      Files.createDirectories(root.resolve(name).getParent());
      return Files.writeString(root.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String read(String name) {
    try {
      return Files.readString(root.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds migrations named {@code 000N_step.sql}, and locks them. */
  MigrationProjectFixture add(String... migrations) {
    for (String sql : migrations) {
      write("m/%04d_step.sql".formatted(++count), sql);
    }
    cli.ok("migrations", "lock", folder.toString());
    return this;
  }

  InProcessCli.Result run(String command, Object... options) {
    return cli.run(
        Stream.concat(Stream.of("migrations", command, folder), Stream.of(options))
            .map(String::valueOf)
            .toArray(String[]::new));
  }

  /** Lint's findings, each as {@code rule file:line}, with a file known by its number. */
  List<String> lint(Object... options) {
    InProcessCli.Result result =
        run("lint", Stream.concat(Stream.of(options), Stream.of("--json")).toArray());
    assertThat(result.status())
        .as(result.err())
        .isEqualTo(result.each("severity").contains("error") ? 1 : 0);
    return result.objects().stream()
        .map(
            f ->
                f.get("rule")
                    + " "
                    + f.get("file").toString().replaceFirst("^0*(\\d+)_.*", "$1")
                    + ":"
                    + f.get("line"))
        .toList();
  }

  void git(String... arguments) {
    GitCommand.run(root, arguments);
  }

  void commit() {
    git("add", "m");
    git("commit", "-m", "Change the migrations");
  }

  /** Runs statements on a database, and gives the last one's rows. */
  static List<String> sql(Object database, String... statements) {
    try (SqlDatabase open = UserDatabases.open(database.toString(), SqlEngine.Access.WRITE)) {
      List<String> rows = List.of();
      for (String statement : statements) {
        rows =
            open.query(statement).stream()
                .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining("|")))
                .toList();
      }
      return rows;
    }
  }

  /** The URL of a new, empty PostgreSQL database. */
  static String postgres() {
    String name = "migrations_" + UUID.randomUUID().toString().replace("-", "");
    sql(PostgresServer.sharedUrl(), "CREATE DATABASE " + name);
    return PostgresServer.sharedUrl().replaceFirst("/\\w*(?=\\?|$)", "/" + name);
  }
}
