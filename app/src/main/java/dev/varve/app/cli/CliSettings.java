package dev.varve.app.cli;

import dev.varve.app.input.files.PrivateFiles;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.lint.spi.text.SpellingHints;
import dev.varve.ports.Signer;
import dev.varve.ports.store.StoreUrl;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Resolves a command's settings, such as the store, server and tenant. Flags override environment
 * variables, which override {@code config.toml}.
 */
public final class CliSettings {
  private static final int LAYERS = 3;

  private final GlobalOptions flags;
  private final ProcessContext processContext;
  private final Path home;
  private final Map<String, String> config;

  CliSettings(GlobalOptions flags, ProcessContext processContext, InputFiles files) {
    this.flags = flags;
    this.processContext = processContext;
    this.home =
        flags.home != null
            ? flags.home
            : Path.of(Objects.requireNonNullElse(processContext.variable("VARVE_HOME"), ".varve"));
    Path file = home.resolve("config.toml");
    this.config = Files.exists(file) ? ConfigFile.read(files.at(file)) : Map.of();
  }

  /** The directory of the keys and the default store. It may not exist yet. */
  public Path home() {
    return home;
  }

  /** The home's keys for ledger checkpoints. */
  public Signer signer() {
    return Signer.inDirectory(home.resolve("ledger-keys"));
  }

  /** The store's URL, which may hold a password. The default store's directory is made. */
  public String storeUrl() {
    String url = get("store", flags.store);
    if (url != null && isService(url)) {
      throw Errors.invalid(
          "open the store " + StoreUrl.redact(url),
          "it is a service, and this command runs only on a store",
          "Give the store's own URL");
    }
    return url != null ? url : "sqlite:" + PrivateFiles.directory(home).resolve("varve.db");
  }

  /**
   * The URL of the service to use; null if none is set, or if a higher-priority source names a
   * store.
   */
  public @Nullable String server() {
    if (flags.server != null && flags.store != null) {
      throw Errors.invalid("use both --server and --store", "they name two places", "Give one");
    }
    for (int layer = 0; layer < LAYERS; layer++) {
      String server = at(layer, "server", flags.server);
      String store = at(layer, "store", flags.store);
      if (server != null || store != null) {
        return server == null && store != null && isService(store) ? store : server;
      }
    }
    return null;
  }

  static boolean isService(String url) {
    return url.matches("(?is)grpcs?:.*");
  }

  /**
   * For a command that cannot go through a service. Rejects {@code --server}, and ignores a server
   * set in the environment or the config file.
   */
  public void refuseServer(String what) {
    if (flags.server != null) {
      throw Errors.invalid(
          what + " through --server", "it runs only locally", "Leave --server out");
    }
  }

  public @Nullable String token() {
    return get("token", flags.token);
  }

  /**
   * The value of {@code --tenant} alone. A tenant from the environment or the config file must not
   * narrow a backup.
   */
  public @Nullable String namedTenant() {
    return flags.tenant;
  }

  public String tenant() {
    String named = get("tenant", flags.tenant);
    return named != null ? named : tenantOfToken().orElse("default");
  }

  /** Reads the token's tenant claim without verifying the token, which the service does. */
  private Optional<String> tenantOfToken() {
    String[] parts = Objects.requireNonNullElse(token(), "").split("\\.", -1);
    if (parts.length != 3 || server() == null) {
      return Optional.empty();
    }
    try {
      Object claims =
          JsonReader.parse(
              new String(Base64.getUrlDecoder().decode(parts[1]), StandardCharsets.UTF_8));
      return claims instanceof Map<?, ?> map && map.get("tenant") instanceof String name
          ? Optional.of(name)
          : Optional.empty();
    } catch (IllegalArgumentException | VarveException notAToken) {
      return Optional.empty();
    }
  }

  /**
   * The flag's value, or else that of the environment ({@code a.b} is {@code VARVE_A_B}), or else
   * that of {@code config.toml}, whose keys {@link ConfigFile} lists.
   */
  public @Nullable String get(String key, @Nullable String flag) {
    for (int layer = 0; layer < LAYERS; layer++) {
      String value = at(layer, key, flag);
      if (value != null) {
        return value;
      }
    }
    return null;
  }

  /** As {@link #get}, for a setting that takes one of a few words. The first is its default. */
  public String choice(String key, @Nullable String flag, String... words) {
    String value = Objects.requireNonNullElse(get(key, flag), words[0]);
    if (!List.of(words).contains(value)) {
      throw Errors.invalid(
          "set " + key + " to " + Errors.quote(value),
          "it takes no such value",
          SpellingHints.remedy(value, List.of(words)));
    }
    return value;
  }

  private @Nullable String at(int layer, String key, @Nullable String flag) {
    return switch (layer) {
      case 0 -> flag;
      case 1 -> processContext.variable("VARVE_" + key.replace('.', '_').toUpperCase(Locale.ROOT));
      default -> config.get(key);
    };
  }
}
