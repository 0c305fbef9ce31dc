// Sources of randomness. Secrets come from a Random that is passed in; plans and samples come from
// a SeededRandom, whose sequence is the same with every compiler and library.
#pragma once

#include "core/base/bytes.hpp"

#include <cstdint>
#include <utility>
#include <vector>

namespace centipede {

class Random {
public:
    virtual ~Random() = default;
    virtual void fill(ByteSpan bytes) = 0;

    template <class Array>
    Array draw() {
        Array array{};
        fill(array);
        return array;
    }
};

/// SplitMix64. Never for secrets.
class SeededRandom final : public Random {
public:
    explicit SeededRandom(std::uint64_t seed) : state_(seed) {}

    std::uint64_t next() {
        state_ += 0x9e3779b97f4a7c15U;
        std::uint64_t mixed = state_;
        mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
        mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
        return mixed ^ (mixed >> 31U);
    }

    /// From 0 to limit - 1, for limits below 2^32.
    std::size_t below(std::size_t limit) {
        return static_cast<std::size_t>(((next() >> 32U) * limit) >> 32U);
    }

    /// From 0 up to 1.
    double unit() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
    double between(double low, double high) { return low + (high - low) * unit(); }
    bool chance(double probability) { return unit() < probability; }

    template <class T>
    void shuffle(std::vector<T>& items) {
        for (std::size_t left = items.size(); left > 1; --left) {
            std::swap(items[left - 1], items[below(left)]);
        }
    }

    void fill(ByteSpan bytes) override {
        for (std::uint8_t& byte : bytes) {
            byte = static_cast<std::uint8_t>(next());
        }
    }

private:
    std::uint64_t state_;
};

} // namespace centipede
