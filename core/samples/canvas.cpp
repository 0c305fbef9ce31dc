#include "core/samples/canvas.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace centipede {
namespace {

constexpr int tileSize = 16;
constexpr double nearestM = 0.5;
constexpr double hazeM = 230;

std::size_t at(int row, int column, int width) {
    return static_cast<std::size_t>(row) * static_cast<std::size_t>(width) +
           static_cast<std::size_t>(column);
}

/// `share` is in 256ths.
inline Colour blend(Colour a, Colour b, std::uint32_t share) {
    const std::uint32_t redAndBlue = (a & 0xff00ffU) * (256 - share) + (b & 0xff00ffU) * share;
    const std::uint32_t green = (a & 0x00ff00U) * (256 - share) + (b & 0x00ff00U) * share;
    return ((redAndBlue & 0xff00ff00U) | (green & 0x00ff0000U)) >> 8U;
}

Vec3 between(Vec3 a, Vec3 b, double share) {
    return {std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share), std::lerp(a.z, b.z, share)};
}

} // namespace

Colour mix(Colour a, Colour b, double share) {
    return blend(a, b, static_cast<std::uint32_t>(std::clamp(share, 0.0, 1.0) * 256));
}

Canvas::Canvas(int width, int height, const Viewpoint& view, Colour sky, Colour haze)
    : width_(2 * width),
      height_(2 * height),
      view_(view),
      haze_(haze),
      samples_(at(height_, 0, width_)),
      dirt_(at(height_ / tileSize, 0, width_ / tileSize), 2),
      picture_{.width = width,
               .height = height,
               .pixels = std::vector<std::uint32_t>(at(height, 0, width)),
               .captured = {}} {
    for (int row = 0; row < height_; ++row) {
        std::fill_n(&samples_[at(row, 0, width_)], width_,
                    Sample{mix(sky, haze, 3.4 * row / height_), 0});
    }
}

Vec3 Canvas::toView(Vec3 world) const {
    const Vec3 d{world.x - view_.eye.x, world.y - view_.eye.y, world.z - view_.eye.z};
    const double ahead = d.x * std::sin(view_.yaw) + d.z * std::cos(view_.yaw);
    return {d.x * std::cos(view_.yaw) - d.z * std::sin(view_.yaw),
            d.y * std::cos(view_.pitch) + ahead * std::sin(view_.pitch),
            ahead * std::cos(view_.pitch) - d.y * std::sin(view_.pitch)};
}

void Canvas::polygon(std::span<const Vec3> corners, Colour colour, double opacity) {
    std::vector<Vec3> seen(corners.size());
    std::ranges::transform(corners, seen.begin(), [this](Vec3 corner) { return toView(corner); });
    fillInView(seen, colour, opacity);
}

void Canvas::quad(Vec3 a, Vec3 b, Vec3 c, Vec3 d, Colour colour, double opacity) {
    polygon(std::array{a, b, c, d}, colour, opacity);
}

void Canvas::floor(Vec3 low, Vec3 high, Colour colour, double opacity) {
    quad(low, {high.x, low.y, low.z}, {high.x, low.y, high.z}, {low.x, low.y, high.z}, colour,
         opacity);
}

void Canvas::box(Vec3 low, Vec3 high, Colour sides, Colour top, Vec3 taper) {
    const Vec3 a{low.x + taper.x, high.y, low.z + taper.z};
    const Vec3 b{high.x - taper.x, high.y, high.z - taper.z};
    const Colour shaded = mix(sides, 0x101828, 0.28);
    // The camera always looks up the street, so it never sees a far face.
    quad(low, {high.x, low.y, low.z}, {b.x, b.y, a.z}, a, sides);
    if (view_.eye.x < a.x) {
        quad(low, {low.x, low.y, high.z}, {a.x, a.y, b.z}, a, shaded);
    }
    if (view_.eye.x > b.x) {
        quad({high.x, low.y, low.z}, {high.x, low.y, high.z}, b, {b.x, b.y, a.z}, shaded);
    }
    if (view_.eye.y > high.y) {
        floor(a, b, top);
    }
}

void Canvas::ball(Vec3 centre, double radius, Colour colour, double opacity) {
    const Vec3 seen = toView(centre);
    std::array<Vec3, 14> rim{};
    double angle = 0;
    for (Vec3& corner : rim) {
        corner = seen + Vec3{radius * std::cos(angle), radius * std::sin(angle), 0};
        angle += 2 * std::numbers::pi / rim.size();
    }
    fillInView(rim, colour, opacity);
}

void Canvas::fillInView(std::span<const Vec3> corners, Colour colour, double opacity) {
    const double focal = 0.8 * width_;
    std::vector<Vec3> screen;
    const auto project = [&](Vec3 p) {
        screen.push_back(
            {width_ / 2.0 + focal * p.x / p.z, height_ / 2.0 - focal * p.y / p.z, 1 / p.z});
    };
    Vec3 last = corners.back();
    for (const Vec3 corner : corners) {
        if ((corner.z < nearestM) != (last.z < nearestM)) {
            project(between(last, corner, (nearestM - last.z) / (corner.z - last.z)));
        }
        if (corner.z >= nearestM) {
            project(corner);
        }
        last = corner;
    }
    if (screen.size() < 3) {
        return;
    }
    const auto [top, bottom] = std::ranges::minmax(screen, {}, &Vec3::y);
    const auto toRow = [this](double y) {
        return static_cast<int>(std::clamp<double>(std::ceil(y - 0.5), 0, height_));
    };
    for (int row = toRow(top.y); row < toRow(bottom.y); ++row) {
        fillRow(row, screen, colour, opacity);
    }
}

void Canvas::fillRow(int row, std::span<const Vec3> screen, Colour colour, double opacity) {
    const double y = row + 0.5;
    Vec3 left{1e18, 0, 0};
    Vec3 right{-1e18, 0, 0};
    Vec3 last = screen.back();
    for (const Vec3 corner : screen) {
        if ((corner.y <= y) != (last.y <= y)) {
            const Vec3 crossing = between(last, corner, (y - last.y) / (corner.y - last.y));
            left = crossing.x < left.x ? crossing : left;
            right = crossing.x > right.x ? crossing : right;
        }
        last = corner;
    }
    const int from = static_cast<int>(std::clamp<double>(std::ceil(left.x - 0.5), 0, width_));
    const int to = static_cast<int>(std::clamp<double>(std::ceil(right.x - 0.5), 0, width_));
    if (from >= to) {
        return;
    }
    const double slope = (right.z - left.z) / (right.x - left.x);
    const auto cover = static_cast<std::uint32_t>(opacity * 256);
    for (int column = from; column < to; ++column) {
        const auto nearness = static_cast<float>(left.z + (column + 0.5 - left.x) * slope);
        Sample& sample = samples_[at(row, column, width_)];
        if (nearness > sample.nearness) {
            const float haze = std::min(256.F, static_cast<float>(256 / hazeM) / nearness);
            const Colour hazed = blend(colour, haze_, static_cast<std::uint32_t>(haze));
            sample = cover == 256 ? Sample{hazed, nearness}
                                  : Sample{blend(sample.colour, hazed, cover), sample.nearness};
        }
    }
    for (int tile = from / tileSize; tile <= (to - 1) / tileSize; ++tile) {
        dirt_[at(row / tileSize, tile, width_ / tileSize)] = 2;
    }
}

void Canvas::keepAsBackground() {
    background_ = samples_;
}

void Canvas::shrinkTile(int tile) {
    const int top = tile / (width_ / tileSize) * tileSize;
    const int left = tile % (width_ / tileSize) * tileSize;
    for (int row = top; row < top + tileSize; row += 2) {
        for (int column = left; column < left + tileSize; column += 2) {
            const std::size_t above = at(row, column, width_);
            const std::size_t below = at(row + 1, column, width_);
            picture_.pixels[at(row / 2, column / 2, picture_.width)] =
                0xff000000U | blend(blend(samples_[above].colour, samples_[above + 1].colour, 128),
                                    blend(samples_[below].colour, samples_[below + 1].colour, 128),
                                    128);
        }
    }
    for (int row = top; row < top + tileSize; ++row) {
        std::copy_n(&background_[at(row, left, width_)], tileSize,
                    &samples_[at(row, left, width_)]);
    }
}

Picture& Canvas::finishFrame() {
    for (std::size_t tile = 0; tile < dirt_.size(); ++tile) {
        if (dirt_[tile] > 0) {
            --dirt_[tile];
            shrinkTile(static_cast<int>(tile));
        }
    }
    return picture_;
}

} // namespace centipede
