#include "core/relay/copy_learner.hpp"

#include <cmath>

namespace centipede {
namespace {

constexpr double learningRate = 0.15;
constexpr double exploration = 0.06;
/// A further copy is worth it if it takes about a fifth off the delay.
constexpr double lossForEachCopy = 0.05;
/// So that a network which has changed is learnt again within a few hundred bundles.
constexpr double mostRegret = 6;
constexpr double usualFollows = 0.02;

} // namespace

std::array<double, 4> CopyLearner::chances() const {
    std::array<double, 4> chances{};
    std::ranges::transform(regrets_, chances.begin(),
                           [](double regret) { return std::exp(-regret); });
    const double total = std::ranges::fold_left(chances, 0.0, std::plus());
    for (double& chance : chances) {
        chance =
            (1 - exploration) * chance / total + exploration / static_cast<double>(chances.size());
    }
    return chances;
}

CopyLearner::Draw CopyLearner::draw(SeededRandom& random) const {
    const std::array each = chances();
    std::size_t index = 0;
    for (double left = random.unit(); index + 1 < each.size() && left >= each.at(index); ++index) {
        left -= each.at(index);
    }
    return {index + 1, each.at(index)};
}

void CopyLearner::learn(Draw draw, std::optional<double> seconds) {
    double loss = 1;
    if (seconds) {
        const double usual = usualSeconds_.value_or(*seconds);
        loss = *seconds / (*seconds + usual + 1e-3);
        usualSeconds_ = usual + usualFollows * (*seconds - usual);
    }
    loss += lossForEachCopy * static_cast<double>(draw.copies - 1);
    // Less the usual loss, which leaves the estimate fair and makes it far steadier.
    regrets_.at(draw.copies - 1) +=
        learningRate * (loss - usualLoss_) / (draw.chance + exploration);
    usualLoss_ += usualFollows * (loss - usualLoss_);
    const double least = std::ranges::min(regrets_);
    for (double& regret : regrets_) {
        regret = std::min(regret - least, mostRegret);
    }
}

} // namespace centipede
