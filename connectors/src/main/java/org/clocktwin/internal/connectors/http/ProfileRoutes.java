package org.clocktwin.internal.connectors.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.clocktwin.internal.pipeline.live.LiveTwin;
import org.clocktwin.internal.pipeline.port.Suggestions;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.TextInput;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The profile in force, the one on offer, and the adoption of another. A profile's ETag is its hash. */
final class ProfileRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(ProfileRoutes.class);
    private static final int MAX_BYTES = 1 << 20;

    private final LiveTwin live;
    private final Suggestions suggestions;

    ProfileRoutes(LiveTwin live, Suggestions suggestions) {
        this.live = live;
        this.suggestions = suggestions;
    }

    static ObjectNode describe(String clock, Profile profile) {
        return Answer.object()
                .put("clock", clock)
                .put("profile", profile.hash())
                .put("calibrated", profile.isCalibrated());
    }

    Answer inForce(Request request) {
        return yaml(live.profileOf(request.clock(live)));
    }

    Answer suggested(Request request) {
        String clock = request.clock(live);
        return yaml(suggestions
                .suggested(clock)
                .orElseThrow(() -> new HttpFault(
                        HttpResponseStatus.NOT_FOUND,
                        "no profile is on offer for " + clock + "; one is fitted after the advice to refit")));
    }

    Mono<Answer> adopt(Request request, Body body) {
        String clock = request.clock(live);
        return body.read(MAX_BYTES)
                .publishOn(Schedulers.boundedElastic())
                .map(content -> parse(content, body.charset()))
                .flatMap(profile -> live.adopt(clock, profile, expectedHash(request, clock))
                        .map(adopted -> adopted ? adopted(clock, profile) : preconditionFailed(clock)));
    }

    /** Of several tags, the one that can still match. */
    private @Nullable String expectedHash(Request request, String clock) {
        String tags = request.header(HttpHeaderNames.IF_MATCH);
        if (tags == null || tags.strip().equals("*")) {
            return null;
        }
        String present = live.profileOf(clock).hash();
        return Arrays.asList(tags.split("[\\s,\"]+")).contains(present) ? present : tags;
    }

    private static Profile parse(InputStream content, @Nullable Charset declared) {
        try {
            return Profiles.parse(TextInput.decode(content.readAllBytes(), declared), "the profile", List.of());
        } catch (IOException failure) {
            throw InputException.ofFile("the profile", failure);
        }
    }

    private static Answer adopted(String clock, Profile profile) {
        LOG.info("{}: adopted the profile {}", clock, profile.hash());
        ObjectNode adoption = describe(clock, profile);
        profile.warnings().forEach(adoption.putArray("warnings")::add);
        return tagged(Answer.json(adoption.toString()), profile);
    }

    private Answer preconditionFailed(String clock) {
        Profile present = live.profileOf(clock);
        String why =
                "If-Match does not name the profile in force, which is " + present.hash() + "; nothing was adopted";
        return tagged(new HttpFault(HttpResponseStatus.PRECONDITION_FAILED, why).answer(), present);
    }

    private static Answer yaml(Profile profile) {
        return tagged(Answer.text("application/yaml", profile.toYaml()), profile);
    }

    private static Answer tagged(Answer answer, Profile profile) {
        return answer.withHeader(HttpHeaderNames.ETAG, '"' + profile.hash() + '"');
    }
}
