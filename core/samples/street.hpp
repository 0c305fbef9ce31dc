// The layout of one made-up street, and the drawing of what stands still in it.
#pragma once

#include "core/base/random.hpp"
#include "core/samples/canvas.hpp"

#include <array>

namespace centipede {

struct Street {
    struct Light {
        Colour sky = 0;
        Colour haze = 0;
        Colour tint = 0;
        double tintShare = 0;
        bool lampsOn = false;
    };

    static constexpr double pavementM = 3.2;
    static constexpr double kerbM = 0.14;
    static constexpr double lengthM = 200;

    explicit Street(SeededRandom& random);

    /// The colour in this street's light.
    [[nodiscard]] Colour lit(Colour colour) const {
        return mix(colour, light.tint, light.tintShare);
    }
    /// Where the houses' fronts stand.
    [[nodiscard]] double frontM() const { return halfRoadM + pavementM; }

    void draw(Canvas& canvas, SeededRandom& random) const;

    Light light;
    double halfRoadM;
    /// Where the side street crosses.
    double crossingM;
    /// -1 or 1 if that side is a park, else 0.
    int parkSide;
    Viewpoint view;
};

template <class T, std::size_t Size>
T pick(const std::array<T, Size>& choices, SeededRandom& random) {
    return choices.at(random.below(Size));
}

} // namespace centipede
