package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Effects;
import dev.varve.contract.internal.trace.Trial;
import dev.varve.migrations.internal.Token;
import dev.varve.ports.sql.SqlForeignKey;
import dev.varve.ports.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** {@code rebuild-cascades}. */
public final class RebuildCascades extends ChangeRule {
  private static final String FIX_ON_D1 =
      "D1 ignores PRAGMA foreign_keys, and defer_foreign_keys does not stop a cascade. Copy the children's rows aside before the drop, and put them back after it.";

  public RebuildCascades() {
    super(
        "rebuild-cascades",
        Group.SAFETY,
        Severity.ERROR,
        "With foreign keys on, DROP TABLE first deletes every row, and their children's ON DELETE actions run.",
        "Put PRAGMA foreign_keys=OFF before the rebuild, outside any transaction.");
  }

  @Override
  public List<Finding> check(Effects file, Contract contract) {
    List<Finding> findings = new ArrayList<>();
    for (Alteration change : file.alterations()) {
      List<String> harm =
          change.isRebuild() && file.trial().cascaded(change.old())
              ? harm(change, file)
              : List.of();
      if (!harm.isEmpty()) {
        Finding finding =
            finding(
                change.within(change.old().dropped().orElseThrow()),
                change.name(),
                "Dropping "
                    + change.before().name()
                    + " to rebuild it "
                    + String.join(", and ", harm)
                    + ".");
        findings.add(contract.engine() == Platform.D1 ? finding.fixedBy(FIX_ON_D1) : finding);
      }
    }
    return findings;
  }

  /** What is still missing from the children at the end of the file. */
  private static List<String> harm(Alteration parent, Effects file) {
    Trial trial = file.trial();
    List<String> harm = new ArrayList<>();
    for (SqlTable child : trial.tables()) {
      Optional<Alteration> change =
          file.alterations().stream().filter(a -> a.before().equals(child)).findFirst();
      String name = change.map(Alteration::name).orElse(child.name());
      for (SqlForeignKey key : child.foreignKeys()) {
        boolean acts = key.onDelete().equals("CASCADE") || key.onDelete().startsWith("SET");
        if (!acts
            || !Token.sameName(key.parent(), parent.before().name())
            || !trial.remains(name)) {
          continue;
        }
        String column = key.columns().get(key.columns().size() - 1);
        String now = change.map(a -> a.nameNow(column)).orElse(Token.fold(column));
        if (!trial.holders(child.name(), column, name).contains(now)) {
          harm.add(
              key.onDelete().equals("CASCADE")
                  ? "deletes the rows of " + name
                  : "clears " + name + "." + column);
        }
      }
    }
    return harm.stream().distinct().toList();
  }
}
