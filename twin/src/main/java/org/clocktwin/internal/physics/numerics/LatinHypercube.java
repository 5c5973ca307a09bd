package org.clocktwin.internal.physics.numerics;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * A Latin hypercube: in each dimension, the draws cover the quantiles evenly. Each draw is still uniformly distributed,
 * but their mean scatters far less than that of independent draws.
 */
public final class LatinHypercube {
    private final UniformRandomProvider random;
    private final double[][] quantiles;

    /**
     * The numbers depend on the arguments alone, so that every pulse area, detuning and parameter gets the same ones
     * (common random numbers).
     */
    public LatinHypercube(long seed, int atoms, int batch, int draws, int dimensions) {
        long stream = RandomSource.SPLIT_MIX_64.create(seed).nextLong() ^ ((long) atoms << 32 | batch);
        random = RandomSource.XO_SHI_RO_256_PP.create(stream);
        quantiles = new double[draws][dimensions];
        for (int dimension = 0; dimension < dimensions; dimension++) {
            int[] strata = shuffled(draws);
            for (int draw = 0; draw < draws; draw++) {
                quantiles[draw][dimension] = (strata[draw] + 0x1p-25 + random.nextFloat()) / draws;
            }
        }
    }

    public double quantile(int draw, int dimension) {
        return quantiles[draw][dimension];
    }

    /** The numbers below {@code count} in a random order. */
    public int[] shuffled(int count) {
        int[] numbers = PermutationSampler.natural(count);
        PermutationSampler.shuffle(random, numbers);
        return numbers;
    }
}
