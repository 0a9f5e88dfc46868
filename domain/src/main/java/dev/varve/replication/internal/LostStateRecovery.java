package dev.varve.replication.internal;

import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.ports.spi.node.NodeFile;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sets a file up again after a tool has dropped the table with the node's state and left the
 * triggers. Those make every write of the application fail if the change log was dropped too.
 */
final class LostStateRecovery {
  /** What happened, for an operator. */
  static final String LOSS =
      "Varve's tables were dropped from the file, and any writes that the node had not yet sent"
          + " may be missing on other nodes";

  private LostStateRecovery() {}

  /**
   * Runs within a write, on a file whose tables exist again and whose state is empty.
   *
   * @param survey installs new triggers
   * @param resumeAt null to read the stream from its start
   */
  static void run(NodeFile file, NodeInbox.@Nullable StreamPosition resumeAt, Runnable survey) {
    ChangeCapture capture = file.capture();
    List<ChangeCapture.InstalledTriggers> old = capture.installed();
    old.forEach(triggers -> capture.uninstall(triggers.id()));
    // A change log that survived has the old ids, which no other table may get.
    int lastId = old.stream().mapToInt(ChangeCapture.InstalledTriggers::id).max().orElse(0);
    NodeKeys.setCount(file.notes(), NodeKeys.LAST_TABLE_ID, lastId);
    survey.run();
    Map<String, TrackedTable> tracked = TrackedTable.all(file.notes());
    for (ChangeCapture.InstalledTriggers triggers : old) {
      TrackedTable table = tracked.get(triggers.table());
      if (table != null && table.id() != 0) {
        capture.moveLog(triggers.id(), table.id());
      }
    }
    if (resumeAt != null) {
      resumeAt.save(file.notes());
    }
  }
}
