package org.clocktwin.internal.physics;

/** An angle as its cosine and sine. They come from StrictMath, so that results agree between machines to the bit. */
record Turn(double cos, double sin) {
    static final Turn NONE = new Turn(1, 0);

    static Turn of(double radians) {
        return new Turn(StrictMath.cos(radians), StrictMath.sin(radians));
    }

    Turn then(Turn other) {
        return new Turn(cos * other.cos - sin * other.sin, sin * other.cos + cos * other.sin);
    }
}
