package dev.varve.commit.internal;

/**
 * Ends a change that turns out to need the system partition, which it did not name. Nothing of it
 * is kept, and the {@link GroupCommitter} runs it again with that partition.
 */
final class SystemScopeNeeded extends RuntimeException {
  private static final long serialVersionUID = 1;

  SystemScopeNeeded() {
    super("The change needs the system partition", null, false, false);
  }
}
