package dev.varve.migrations.internal.tools;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Prisma: a folder for each migration, with {@code migration.sql} in it. They run by name. */
final class PrismaTool implements MigrationTool {
  private static final Pattern MIGRATION = Pattern.compile("[^/]+/migration\\.sql");

  @Override
  public boolean recognizes(FolderListing folder) {
    return !order(folder).isEmpty();
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.sql(MIGRATION);
  }

  @Override
  public Optional<String> declaredEngine(FolderListing folder) {
    return folder.setting("migration_lock.toml", "(?m)^provider\\s*=\\s*\"(\\w+)");
  }
}
