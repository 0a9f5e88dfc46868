package dev.varve.app.cli.store;

import dev.varve.StoreAdmin;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.backup.Transfer;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.StoreUrl;
import dev.varve.storage.spi.TenantNames;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Opens the store and formats transfer totals for the {@code varve store} commands. */
final class StoreCommandSupport {
  private StoreCommandSupport() {}

  /** The store, narrowed to a tenant only if this command line has {@code --tenant}. */
  static StoreAdmin open(CommandContext call, String what) {
    call.settings().refuseServer(what);
    String tenant = call.settings().namedTenant();
    if (tenant != null) {
      TenantNames.partition(tenant);
    }
    StoreAdmin store = StoreAdmin.open(call.settings().storeUrl());
    return tenant == null ? store : store.only(tenant);
  }

  /** As {@link #open}, but fails if a SQLite store's file is missing, instead of creating it. */
  static StoreAdmin openExisting(CommandContext call, String what) {
    call.settings().refuseServer(what);
    StoreUrl url = parsed(call.settings().storeUrl());
    if (url != null
        && url.scheme().equals("sqlite")
        && Files.notExists(path(url.location(), "open"))) {
      throw Errors.invalid(
          what, "its file " + url.location() + " does not exist", "Check --store, or --home");
    }
    return open(call, what);
  }

  /** Null if the URL is malformed. Opening the store then reports the error. */
  private static @Nullable StoreUrl parsed(String url) {
    try {
      return StoreUrl.parse(url);
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  static Path path(String argument, String what) {
    try {
      return Path.of(argument);
    } catch (InvalidPathException e) {
      throw Errors.invalid(what + " " + Errors.quote(argument), "it is not a path", "Correct it");
    }
  }

  /** Such as {@code 2 tenants (1,204 keys, 81,920 bytes)}. */
  static String describe(Transfer transfer) {
    return HumanFormat.count(transfer.tenants(), "tenant", "tenants")
        + " ("
        + HumanFormat.count(transfer.keys(), "key", "keys")
        + ", "
        + HumanFormat.count(transfer.bytes(), "byte", "bytes")
        + ")";
  }
}
