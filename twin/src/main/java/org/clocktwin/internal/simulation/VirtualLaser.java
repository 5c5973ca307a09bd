package org.clocktwin.internal.simulation;

import org.clocktwin.internal.estimation.tracking.LaserNoise;
import org.clocktwin.internal.profile.Profile;

/** The offset of the interaction-free line from a laser with drift, random walk, correlated noise and jumps. */
final class VirtualLaser {
    private final Scenario.Laser scenario;
    private final LaserNoise noise;
    private final RandomDraws random;
    private double offsetHz;
    private double correlatedOffsetHz;

    VirtualLaser(Profile truth, Scenario.Laser scenario, RandomDraws random) {
        LaserNoise own = LaserNoise.of(truth);
        boolean overridden = scenario.correlatedHz() > 0;
        this.scenario = scenario;
        this.random = random;
        this.noise = new LaserNoise(
                own.whiteHz() * scenario.whiteFactor(),
                own.walkHzPerRootSecond() * scenario.walkFactor(),
                overridden ? scenario.correlatedHz() : own.correlatedHz(),
                overridden ? scenario.correlationSeconds() : own.correlationSeconds(),
                0);
    }

    void advance(double seconds) {
        double kept = StrictMath.exp(-seconds / noise.correlationSeconds());
        offsetHz +=
                scenario.driftHzPerSecond() * seconds + random.normal(noise.walkHzPerRootSecond() * Math.sqrt(seconds));
        correlatedOffsetHz =
                kept * correlatedOffsetHz + random.normal(noise.correlatedHz() * Math.sqrt(1 - kept * kept));
    }

    void jump(double hertz) {
        offsetHz += random.uniform() < 0.5 ? hertz : -hertz;
    }

    /** As one probe sees it, with that cycle's white noise. */
    double lineHz() {
        return offsetHz + correlatedOffsetHz + random.normal(noise.whiteHz());
    }
}
