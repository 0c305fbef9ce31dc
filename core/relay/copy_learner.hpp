// Learns how many copies of a bundle are worth sending, by regret minimisation: Exp3, over the
// delays that receipts show. A plain value.
#pragma once

#include "core/base/random.hpp"

#include <array>
#include <optional>

namespace centipede {

class CopyLearner {
public:
    struct Draw {
        std::size_t copies = 1;
        double chance = 1;
    };

    /// Of one copy, of two, and so on.
    [[nodiscard]] std::array<double, 4> chances() const;
    Draw draw(SeededRandom& random) const;
    /// From the sending to the receipt. Nothing if its life ran out.
    void learn(Draw draw, std::optional<double> seconds);

private:
    /// It begins by favouring a single copy.
    std::array<double, 4> regrets_{0, 2, 3, 4};
    std::optional<double> usualSeconds_;
    double usualLoss_ = 0.5;
};

} // namespace centipede
