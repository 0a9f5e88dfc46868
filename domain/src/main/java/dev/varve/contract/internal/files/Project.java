package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.migrations.internal.Folder;
import dev.varve.migrations.internal.Migration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The input to a lint run: a folder of migrations with its settings, lock file, base branch and
 * pull request body.
 *
 * @param lock null if the folder has none
 * @param base null unless the folder is compared with a branch
 * @param body the text of the pull request; empty if there is none
 */
public record Project(
    Folder folder, Contract contract, @Nullable Lock lock, @Nullable Base base, String body) {

  /**
   * The branch that a change will be merged into.
   *
   * @param merged the folder at the merge base
   * @param latest the folder as that branch has it now
   */
  public record Base(String ref, Folder merged, Folder latest) {}

  public List<Migration> migrations() {
    return folder.migrations();
  }

  public Project against(@Nullable Base other, String pullRequest) {
    return new Project(folder, contract, lock, other, pullRequest);
  }
}
