// A small software renderer of flat-shaded polygons, seen from a camera on a pole. It draws a still
// background once, and then redraws only where things move. One thread.
#pragma once

#include "core/media/picture.hpp"

#include <span>
#include <vector>

namespace centipede {

/// Metres: x across the street, y up, z along it.
struct Vec3 {
    double x = 0;
    double y = 0;
    double z = 0;

    Vec3 operator+(Vec3 other) const { return {x + other.x, y + other.y, z + other.z}; }
};

/// 0xRRGGBB.
using Colour = std::uint32_t;

/// From a, at 0, to b, at 1.
Colour mix(Colour a, Colour b, double share);

struct Viewpoint {
    Vec3 eye;
    /// Radians to the right, and downwards.
    double yaw = 0;
    double pitch = 0;
};

class Canvas {
public:
    /// Starts as sky. Distant things fade into `haze`.
    Canvas(int width, int height, const Viewpoint& view, Colour sky, Colour haze);

    /// A flat, convex polygon. One that is not opaque does not hide what is drawn later.
    void polygon(std::span<const Vec3> corners, Colour colour, double opacity = 1);
    void quad(Vec3 a, Vec3 b, Vec3 c, Vec3 d, Colour colour, double opacity = 1);
    /// A level rectangle at `low.y`.
    void floor(Vec3 low, Vec3 high, Colour colour, double opacity = 1);
    /// `taper` narrows the top, in metres on each side.
    void box(Vec3 low, Vec3 high, Colour sides, Colour top, Vec3 taper = {});
    /// A disc that faces the camera.
    void ball(Vec3 centre, double radius, Colour colour, double opacity = 1);

    /// Makes what is drawn so far the background.
    void keepAsBackground();
    /// Gives the picture, and goes back to the background for the next.
    Picture& finishFrame();

private:
    struct Sample {
        Colour colour = 0;
        /// 1 / distance, which is linear across the screen.
        float nearness = 0;
    };

    [[nodiscard]] Vec3 toView(Vec3 world) const;
    void fillInView(std::span<const Vec3> corners, Colour colour, double opacity);
    void fillRow(int row, std::span<const Vec3> screen, Colour colour, double opacity);
    void shrinkTile(int tile);

    int width_;
    int height_;
    Viewpoint view_;
    Colour haze_;
    /// At twice the size each way, for smooth edges.
    std::vector<Sample> samples_;
    std::vector<Sample> background_;
    /// For each tile, 2 if it was drawn on in this frame, 1 if in the last.
    std::vector<std::uint8_t> dirt_;
    Picture picture_;
};

} // namespace centipede
