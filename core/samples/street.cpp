#include "core/samples/street.hpp"

#include <algorithm>
#include <cmath>

namespace centipede {
namespace {

constexpr std::array lights{
    Street::Light{0x5f9fe0, 0xcfe0ee, 0xfff4dc, 0.05, false}, // noon
    Street::Light{0x6fa8dc, 0xdbe6ec, 0xffffff, 0.02, false}, // morning
    Street::Light{0x9aa6b4, 0xc9ced4, 0x8892a0, 0.18, false}, // overcast
    Street::Light{0x7f9fd0, 0xf3cfa0, 0xd98a40, 0.17, false}, // late sun
    Street::Light{0x27325c, 0x8d7488, 0x1c2244, 0.48, true},  // dusk
};
constexpr std::array<Colour, 10> walls{0xb5654a, 0xd9c7a3, 0x9c4f3f, 0xe3ddd0, 0x8fa3ad,
                                       0xc79a5b, 0x7d8a73, 0xcfa79a, 0x6f7480, 0xdcc06e};
constexpr std::array<Colour, 5> awnings{0xa8322d, 0x2f6b4f, 0x27507f, 0xd9922b, 0x3b3f47};
constexpr double sideStreetM = 9;
constexpr double storeyM = 3.1;

class Painter {
public:
    Painter(const Street& street, Canvas& canvas, SeededRandom& random)
        : street_(street), canvas_(canvas), random_(random) {}

    void paint() {
        paintRoad();
        for (const int side : {-1, 1}) {
            paintSide(side, -10, street_.crossingM);
            paintSide(side, street_.crossingM + sideStreetM, Street::lengthM);
        }
        canvas_.box({-40, 0, Street::lengthM - 30}, {40, random_.between(12, 24), Street::lengthM},
                    street_.lit(pick(walls, random_)), 0);
    }

private:
    /// A box given by its distances from the middle of the road, on one side.
    void sideBox(int side, Vec3 near, Vec3 far, Colour sides, Colour top) {
        const auto [low, high] = std::minmax({near.x * side, far.x * side});
        canvas_.box({low, near.y, near.z}, {high, far.y, far.z}, street_.lit(sides),
                    street_.lit(top));
    }

    void paintRoad() {
        const double half = street_.halfRoadM;
        const double crossing = street_.crossingM;
        const Colour paint = street_.lit(0xe4e4dc);
        canvas_.floor({-400, 0, -20}, {400, 0, 400}, street_.lit(0x4d5158));
        for (int patch = 0; patch < 14; ++patch) {
            const Vec3 at{random_.between(-half, half - 2), 0.005, random_.between(4, 70)};
            canvas_.floor(at, at + Vec3{random_.between(0.6, 2), 0, random_.between(1, 7)},
                          0x20242a, 0.13);
        }
        for (int dash = 0; dash < 32; ++dash) {
            const double z = dash * 6.0;
            if (z < crossing - 9 || z > crossing + sideStreetM) {
                canvas_.floor({-0.07, 0.02, z}, {0.07, 0, z + 3}, paint);
            }
        }
        for (int stripe = 0; stripe < static_cast<int>(2 * half); ++stripe) {
            const double x = -half + 0.35 + stripe;
            canvas_.floor({x, 0.02, crossing - 4}, {x + 0.5, 0, crossing - 1}, paint);
        }
    }

    void paintSide(int side, double from, double to) {
        sideBox(side, {street_.halfRoadM, 0, from}, {120, Street::kerbM, to}, 0x8b8d90, 0xaaa9a4);
        if (side == street_.parkSide) {
            sideBox(side, {street_.frontM(), 0, from + 2}, {120, 0.3, to - 2}, 0x4a6b35, 0x6a9448);
            for (int tree = 0; tree < static_cast<int>((to - from) / 3); ++tree) {
                paintTree({side * (street_.frontM() + random_.between(2, 40)), 0,
                           random_.between(std::max(from + 3, 14.0), to - 3)},
                          random_.between(1.1, 1.8));
            }
        } else {
            for (double z = from + 2; z < to - 8;) {
                const double end = z + random_.between(8, 15);
                const double until = end > to - 8 ? to - 2 : end;
                paintHouse(side, z, until);
                z = until;
            }
        }
        const double first = std::max(from + 3, 17.0);
        for (int post = 0; first + post * 13 < to - 5; ++post) {
            const Vec3 foot{side * (street_.halfRoadM + 0.6), 0, first + post * 13};
            if ((post + (side > 0 ? 1 : 0)) % 2 == 0) {
                paintLamp(foot, side);
            } else if (foot.z > 25) {
                paintTree(foot, random_.between(0.75, 1));
            }
        }
    }

    Colour windowColour() {
        return street_.light.lampsOn && random_.chance(0.5)
                   ? mix(0xffd98a, 0xffb45a, random_.unit())
                   : street_.lit(mix(0x2b3a4c, street_.light.sky, random_.between(0.05, 0.35)));
    }

    void paintHouse(int side, double from, double to) {
        const double front = street_.frontM();
        const int storeys = 2 + static_cast<int>(random_.below(4));
        const double height = storeys * storeyM + 1;
        const Colour wall = pick(walls, random_);
        sideBox(side, {front, 0, from}, {front + 30, height, to}, wall, 0x5a5d63);
        sideBox(side, {front - 0.3, height - 0.4, from - 0.2}, {front + 30, height + 0.02, to},
                mix(wall, 0xffffff, 0.35), 0x5a5d63);
        const auto pane = [&](double proud, Vec3 low, Vec3 high, Colour colour) {
            const double x = side * (front - proud);
            canvas_.quad({x, low.y, low.z}, {x, low.y, high.z}, {x, high.y, high.z},
                         {x, high.y, low.z}, colour);
        };
        const int bays = static_cast<int>((to - from) / 2.6);
        const double bay = (to - from) / bays;
        for (int i = 0; i < bays * storeys; ++i) {
            const int storey = i / bays;
            const double margin = storey == 0 ? 0.3 : 0.7;
            const Vec3 low{0, storey == 0 ? 0.6 : storey * storeyM + 1,
                           from + i % bays * bay + margin};
            const Vec3 high{0, storey * storeyM + 2.6, low.z + bay - 2 * margin};
            pane(0.03, low + Vec3{0, -0.12, -0.1}, high + Vec3{0, 0.1, 0.1}, street_.lit(0xd8d4c8));
            pane(0.06, low, high, windowColour());
        }
        for (int i = 0; i < 8 * storeys; ++i) {
            const int storey = i / 8;
            const Vec3 low{side * (front + 1.4 + i % 8 * 3.2), storey * storeyM + 1, from - 0.05};
            canvas_.quad(low, low + Vec3{side * 1.3, 0, 0}, low + Vec3{side * 1.3, 1.6, 0},
                         low + Vec3{0, 1.6, 0}, windowColour());
        }
        if (random_.chance(0.55)) {
            canvas_.quad({side * front, 3.4, from + 0.6}, {side * front, 3.4, to - 0.6},
                         {side * (front - 1.3), 2.7, to - 0.6},
                         {side * (front - 1.3), 2.7, from + 0.6},
                         street_.lit(pick(awnings, random_)));
        }
        canvas_.floor({side * front, 0.16, from}, {side * (front - 1.5), 0, to}, 0x101828, 0.22);
    }

    void paintTree(Vec3 foot, double size) {
        canvas_.box(foot + Vec3{-0.14, 0, -0.14}, foot + Vec3{0.14, 3.4 * size, 0.14},
                    street_.lit(0x5b4632), 0);
        const Colour leaves = mix(0x3f7236, 0x8aa23c, random_.unit() * 0.7);
        for (int clump = 0; clump < 22; ++clump) {
            const double rise = random_.unit();
            const double spread = 1.5 * std::sin(0.6 + 2.1 * rise) * size;
            const Vec3 at = foot + Vec3{random_.between(-spread, spread), (3.2 + 2.4 * rise) * size,
                                        random_.between(-spread, spread)};
            canvas_.ball(at, random_.between(0.5, 0.85) * size,
                         street_.lit(mix(mix(leaves, 0x14281a, 0.5), leaves,
                                         rise + random_.between(-0.1, 0.3))));
        }
    }

    void paintLamp(Vec3 foot, int side) {
        const Colour iron = street_.lit(0x30343a);
        const Vec3 head = foot + Vec3{-side * 1.3, 6, 0};
        canvas_.box(foot + Vec3{-0.07, 0, -0.07}, foot + Vec3{0.07, 6.2, 0.07}, iron, iron);
        canvas_.box({std::min(foot.x, head.x), 6.1, foot.z - 0.05},
                    {std::max(foot.x, head.x), 6.2, foot.z + 0.05}, iron, iron);
        canvas_.ball(head, 0.18, street_.light.lampsOn ? 0xfff0c0 : street_.lit(0xd8dce0));
        for (int halo = 1; street_.light.lampsOn && halo <= 4; ++halo) {
            canvas_.ball(head, 0.2 + 0.13 * halo, 0xffe2a0, 0.12);
        }
    }

    const Street& street_;
    Canvas& canvas_;
    SeededRandom& random_;
};

} // namespace

Street::Street(SeededRandom& random)
    : light(pick(lights, random)),
      halfRoadM(random.between(3.8, 5.2)),
      crossingM(random.between(21, 30)),
      parkSide(pick(std::array{0, 0, 0, -1, 1}, random)) {
    const double side = random.chance(0.5) ? 1 : -1;
    view = {
        .eye = {side * random.between(halfRoadM - 2, halfRoadM + 0.5), random.between(5, 7.5), 0},
        .yaw = -side * random.between(0.1, 0.3),
        .pitch = random.between(0.11, 0.2)};
}

void Street::draw(Canvas& canvas, SeededRandom& random) const {
    Painter(*this, canvas, random).paint();
}

} // namespace centipede
