package io.github.pyconvert.classes;

import io.github.pyconvert.PyName;
import jakarta.validation.constraints.Min;
import java.util.List;
import lombok.AccessLevel;
import lombok.AllArgsConstructor;
import lombok.Builder;
import lombok.Data;
import lombok.EqualsAndHashCode;
import lombok.Getter;
import lombok.NoArgsConstructor;
import lombok.NonNull;
import lombok.Singular;
import lombok.Value;
import lombok.experimental.Accessors;
import lombok.experimental.SuperBuilder;
import org.jspecify.annotations.Nullable;

final class LombokClasses {

    private LombokClasses() {}

    @Value
    static class Price {
        String currency;
        long unitCents;

        @Nullable
        String note;
    }

    @Value
    @AllArgsConstructor
    @NoArgsConstructor(force = true)
    static class Forced {
        double score;
        String label;
    }

    @Value
    @Builder
    static class Job {
        @NonNull
        String name;

        @Builder.Default
        int retries = 3;

        @Singular
        List<Short> ports;

        @Min(1)
        int weight;
    }

    @Builder(setterPrefix = "with")
    @EqualsAndHashCode
    static class Opaque {
        private final int size;
    }

    @Getter
    @SuperBuilder
    @EqualsAndHashCode
    static class Keyed<K> {
        private final K key;
    }

    @Getter
    @SuperBuilder
    @EqualsAndHashCode(callSuper = true)
    static class Shelf extends Keyed<Short> {
        private final String room;
    }

    @Data
    @AllArgsConstructor
    @NoArgsConstructor(access = AccessLevel.PROTECTED)
    static class User {
        boolean isActive;

        @PyName("p")
        double pValue;

        List<Long> userIDs;
    }

    @Data
    @Accessors(fluent = true)
    static class Fluent {
        int depth;
    }
}
