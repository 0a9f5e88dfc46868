package dev.varve.app.cli;

import static picocli.CommandLine.ScopeType.INHERIT;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options that every command takes, before or after its name. */
@Command(
    name = "varve",
    description = "A multi-tenant record store whose schemas have a memory.",
    footer = {
      "varve catalog ensure examples/clients.json",
      "varve catalog history --table clients"
    })
final class GlobalOptions {
  static final Set<String> WITH_VALUE =
      Set.of("--home", "--store", "--server", "--token", "--tenant", "--encoding");

  @Option(
      names = "--home",
      paramLabel = "DIR",
      scope = INHERIT,
      order = 100,
      description = "Keys, config.toml and the default store. Default: VARVE_HOME, or .varve.")
  @Nullable Path home;

  @Option(
      names = "--store",
      paramLabel = "URL",
      scope = INHERIT,
      order = 101,
      description = "The store. Default: VARVE_STORE, or sqlite:<home>/varve.db.")
  @Nullable String store;

  @Option(
      names = "--server",
      paramLabel = "URL",
      scope = INHERIT,
      order = 102,
      description = "Go through the service at grpc[s]://HOST:PORT. Default: VARVE_SERVER.")
  @Nullable String server;

  @Option(
      names = "--token",
      paramLabel = "JWT",
      scope = INHERIT,
      order = 103,
      description = "The token for --server. Default: VARVE_TOKEN.")
  @Nullable String token;

  @Option(
      names = "--tenant",
      paramLabel = "NAME",
      scope = INHERIT,
      order = 104,
      description = "The tenant. Default: VARVE_TENANT, or default.")
  @Nullable String tenant;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      scope = INHERIT,
      order = 105,
      description = "The encoding of input files, such as windows-1251. Default: detected.")
  @Nullable Charset encoding;

  @Option(
      names = "--json",
      scope = INHERIT,
      order = 106,
      description = "Print one JSON object a line.")
  boolean json;

  @Option(
      names = "--debug",
      scope = INHERIT,
      order = 107,
      description = "Print a stack trace with an error.")
  boolean debug;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = INHERIT,
      order = 108,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      order = 109,
      description = "Show the version.")
  boolean version;
}
