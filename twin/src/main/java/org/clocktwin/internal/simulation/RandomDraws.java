package org.clocktwin.internal.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** All the random numbers of one simulated run, from one seed. */
final class RandomDraws {
    private final UniformRandomProvider uniform;
    private final NormalizedGaussianSampler normal;

    RandomDraws(long seed) {
        uniform = RandomSource.XO_SHI_RO_256_PP.create(seed);
        normal = ZigguratSampler.NormalizedGaussian.of(uniform);
    }

    double normal(double sigma) {
        return sigma * normal.sample();
    }

    double uniform() {
        return uniform.nextDouble();
    }

    /** True once in so many calls on average; never for 0. */
    boolean onceIn(double calls) {
        return calls > 0 && uniform.nextDouble() * calls < 1;
    }
}
