package org.clocktwin.internal.connectors.decode.mapping;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.clocktwin.internal.profile.Profile;

/** The profiles of the clocks that a source's records are for. In a service they change with each adoption. */
public final class ServedProfiles {
    static final ServedProfiles NONE = new ServedProfiles(List.of(), new AtomicReference<>(clock -> Optional.empty()));

    /** Every record reads it, so its upkeep runs in place and wakes no other thread. */
    private static final LoadingCache<Profile, ProfileHints> HINTS =
            Caffeine.newBuilder().weakKeys().executor(Runnable::run).build(ProfileHints::of);

    private final List<Profile> configured;
    private final AtomicReference<Function<String, Optional<Profile>>> inForce;

    private ServedProfiles(List<Profile> configured, AtomicReference<Function<String, Optional<Profile>>> inForce) {
        this.configured = configured;
        this.inForce = inForce;
    }

    /** Each profile's name is its clock's. */
    public static ServedProfiles of(List<Profile> configured) {
        return configured.isEmpty()
                ? NONE
                : new ServedProfiles(configured, new AtomicReference<>(clock -> Optional.empty()));
    }

    /** For a source that belongs to one of the clocks. */
    public ServedProfiles only(Profile profile) {
        return new ServedProfiles(List.of(profile), inForce);
    }

    /** From now on, here and in every {@link #only} of this, a profile in force goes before the configured one. */
    public void follow(Function<String, Optional<Profile>> profileInForce) {
        inForce.set(profileInForce);
    }

    /** For a record that names no clock: what all the profiles agree on. */
    public ProfileHints hints() {
        ProfileHints agreed = null;
        for (Profile profile : configured) {
            ProfileHints own = HINTS.get(inForce(profile.name()).orElse(profile));
            agreed = agreed == null ? own : agreed.agreedWith(own);
        }
        return agreed == null ? ProfileHints.NONE : agreed;
    }

    public ProfileHints hintsOf(String clock) {
        return inForce(clock)
                .or(() -> configured.stream()
                        .filter(profile ->
                                configured.size() == 1 || profile.name().equals(clock))
                        .findFirst())
                .map(HINTS::get)
                .orElseGet(this::hints);
    }

    /** It is part of a replay's fingerprint, so it must not differ from run to run. */
    @Override
    public String toString() {
        return hints().toString();
    }

    private Optional<Profile> inForce(String clock) {
        return Objects.requireNonNull(inForce.get()).apply(clock);
    }
}
