package dev.varve.adapters.nats.internal;

import io.nats.client.api.DiscardPolicy;
import io.nats.client.api.RetentionPolicy;
import io.nats.client.api.StorageType;
import io.nats.client.api.StreamConfiguration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Judges the settings of a JetStream stream, which an operator may have created or edited.
 *
 * @param subject the one on which nodes publish their changes
 */
public record StreamSettingsCheck(StreamConfiguration stream, String subject) {
  private static final int SMALLEST_MESSAGE_LIMIT = 1_024;

  /** The settings with which nodes cannot work. */
  public List<String> faults() {
    List<String> faults = new ArrayList<>();
    if (stream.getSubjects().stream().noneMatch(this::coversSubject)) {
      faults.add("it lacks the subject " + subject);
    }
    if (stream.getRetentionPolicy() != RetentionPolicy.Limits) {
      faults.add("its retention is not limits, so it deletes changes that a node has yet to read");
    }
    if (stream.getNoAck()) {
      faults.add("it has no_ack, so it confirms no change");
    }
    if (stream.getSealed()) {
      faults.add("it is sealed");
    }
    long largest = stream.getMaximumMessageSize();
    if (largest > 0 && largest < SMALLEST_MESSAGE_LIMIT) {
      faults.add("its max_msg_size is under " + SMALLEST_MESSAGE_LIMIT);
    }
    return faults;
  }

  /** The settings with which nodes work, but may lose changes. */
  public List<String> risks(boolean clustered) {
    List<String> risks = new ArrayList<>();
    if (stream.getStorageType() == StorageType.Memory) {
      risks.add("is kept in memory, so a restart of NATS loses changes. Use file storage");
    }
    if (Objects.toString(stream.getDescription(), "").isEmpty()) {
      risks.add("has no description, so nodes cannot tell when it is deleted and created again");
    }
    if (stream.getMaxMsgsPerSubject() > 0
        || (stream.getDiscardPolicy() != DiscardPolicy.New
            && (stream.getMaxMsgs() > 0 || stream.getMaxBytes() > 0))) {
      risks.add("has a size limit, at which it deletes changes that a stopped node still needs");
    }
    if (!stream.getSubjects().equals(List.of(subject))) {
      risks.add("takes subjects besides " + subject + ". Nodes take a message on one for a gap");
    }
    if (clustered && stream.getReplicas() < 2) {
      risks.add("has one replica, so nodes stop while its server is down. Give it three");
    }
    return risks;
  }

  /** In a NATS subject, {@code *} stands for one word and {@code >} for all the rest. */
  private boolean coversSubject(String pattern) {
    String[] wanted = subject.split("\\.", -1);
    String[] words = pattern.split("\\.", -1);
    for (int i = 0; i < Math.min(words.length, wanted.length); i++) {
      if (words[i].equals(">")) {
        return true;
      } else if (!words[i].equals("*") && !words[i].equals(wanted[i])) {
        return false;
      }
    }
    return words.length == wanted.length;
  }
}
