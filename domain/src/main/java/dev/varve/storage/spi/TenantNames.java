package dev.varve.storage.spi;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Partition;
import java.util.regex.Pattern;

/**
 * Validates tenant names. A tenant's name is also its partition's name and its id in the ledger.
 */
public final class TenantNames {
  public static final String DEFAULT = "default";

  /** What a migration gives to rows that have no tenant. No tenant may ever be called this. */
  public static final String ORPHANS = "00000000-0000-5000-8000-000000000000";

  private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,62}");

  private TenantNames() {}

  public static boolean isWellFormed(String name) {
    return NAME.matcher(name).matches();
  }

  public static Partition partition(String name) {
    String what = "use the tenant name " + Errors.quote(name);
    if (!isWellFormed(name)) {
      throw Errors.invalid(
          what,
          "it does not match " + NAME,
          "Use up to 63 lower-case letters, digits, dots, hyphens and underscores");
    }
    if (name.equals(ORPHANS)) {
      throw Errors.invalid(what, "it is reserved for rows that have no tenant", "Choose another");
    }
    return new Partition(name);
  }

  public static VarveException unknown(Partition tenant) {
    return Errors.notFound(
        "use tenant " + tenant.name(),
        "there is no such tenant",
        "Create it with `varve tenant create " + tenant.name() + "`");
  }
}
