#include "core/samples/street_scene.hpp"

#include "core/media/h264_encoder.hpp"
#include "core/samples/caption.hpp"
#include "core/samples/street.hpp"

#include <cmath>
#include <numbers>

namespace centipede {
namespace {

constexpr EncodingSettings encoding{
    .width = 640, .height = 360, .framesPerSecond = 12, .frameCount = 96, .framesPerKeyFrame = 48};

constexpr std::array<Colour, 9> paints{0xe8e8e6, 0x23262b, 0xb3261e, 0x1f4e8c, 0x9aa0a6,
                                       0xe0b020, 0x2e6b4a, 0x6b7480, 0xd9662b};
constexpr std::array<Colour, 6> coats{0x27405f, 0xa03030, 0x2f2f33, 0xd8c9a3, 0x3f7050, 0xe0a030};
constexpr std::array<Colour, 4> skins{0xf0c8a8, 0xc89468, 0x8a5a3c, 0x5c3c2a};

/// It repeats along its lane at the distance that it drives in one loop, so the loop has no seam.
struct Vehicle {
    /// 1 drives away from the camera.
    int direction = 1;
    double loopM = 0;
    double offset = 0;
    Colour paint = 0;
    bool van = false;
};

/// Walks out of one door and in at another.
struct Walker {
    int side = 1;
    double fromM = 0;
    int direction = 1;
    double offset = 0;
    Colour coat = 0;
    Colour skin = 0;
};

class Traffic {
public:
    Traffic(const Street& street, SeededRandom& random) : street_(street) {
        for (const int direction : {1, -1}) {
            const double loopM = random.between(60, 85);
            const std::size_t count = 2 + random.below(2);
            for (std::size_t i = 0; i < count; ++i) {
                vehicles_.push_back({direction, loopM,
                                     (static_cast<double>(i) + random.between(0, 0.55)) /
                                         static_cast<double>(count),
                                     pick(paints, random), random.chance(0.22)});
            }
        }
        for (int i = 0; i < 12; ++i) {
            const int side = i % 2 == 0 ? 1 : -1;
            const double from = i < 6 ? random.between(7, street.crossingM - 10)
                                      : street.crossingM + random.between(12, 40);
            if (side != street.parkSide) {
                walkers_.push_back({side, from, random.chance(0.5) ? 1 : -1, random.unit(),
                                    pick(coats, random), pick(skins, random)});
            }
        }
    }

    /// `phase` runs from 0 to 1 over the loop.
    void draw(Canvas& canvas, double phase) const {
        for (const Vehicle& vehicle : vehicles_) {
            const double share = std::fmod(1 + vehicle.offset + vehicle.direction * phase, 1);
            for (int copy = 0; (share + copy) * vehicle.loopM < Street::lengthM - 20; ++copy) {
                drawVehicle(canvas, vehicle, (share + copy) * vehicle.loopM - 6);
            }
        }
        for (const Walker& walker : walkers_) {
            drawWalker(canvas, walker, std::fmod(walker.offset + phase, 1));
        }
    }

private:
    void drawVehicle(Canvas& canvas, const Vehicle& vehicle, double z) const {
        const Vec3 at{vehicle.direction * street_.halfRoadM * 0.48, 0, z};
        const double length = vehicle.van ? 5.4 : 4.3;
        const Colour paint = street_.lit(vehicle.paint);
        const Colour bright = mix(paint, street_.light.haze, 0.22);
        const Colour glass = street_.lit(0x22303f);
        canvas.floor(at + Vec3{-1.1, 0.03, -0.3}, at + Vec3{1.1, 0, length + 0.1}, 0x0c1018, 0.45);
        for (const double x : {-0.92, 0.68}) {
            for (const double along : {0.45, length - 1.15}) {
                canvas.box(at + Vec3{x, 0, along}, at + Vec3{x + 0.24, 0.62, along + 0.7}, 0x15171a,
                           0x15171a, {0, 0, 0.14});
            }
        }
        canvas.box(at + Vec3{-0.9, 0.28, 0}, at + Vec3{0.9, 0.92, length}, paint, bright,
                   {0.05, 0, 0.08});
        const bool oncoming = vehicle.direction < 0;
        const double cabin = oncoming ? 1.1 : 0.55;
        if (vehicle.van) {
            const double load = oncoming ? 2 : 0.05;
            const double cab = oncoming ? 0.7 : 3;
            canvas.box(at + Vec3{-0.82, 0.92, cab}, at + Vec3{0.82, 1.7, cab + 1.8}, glass, bright,
                       {0.06, 0, 0.4});
            canvas.box(at + Vec3{-0.92, 0.9, load}, at + Vec3{0.92, 2.3, load + 3.35}, paint,
                       bright);
        } else {
            canvas.box(at + Vec3{-0.82, 0.92, cabin}, at + Vec3{0.82, 1.44, cabin + 2.65}, glass,
                       bright, {0.16, 0, 0.55});
        }
        for (const double x : {-0.8, 0.42}) {
            const Vec3 low = at + Vec3{x, 0.6, -0.02};
            canvas.quad(low, low + Vec3{0.38, 0, 0}, low + Vec3{0.38, 0.17, 0},
                        low + Vec3{0, 0.17, 0}, oncoming ? 0xfff6d8 : 0xe0281e);
        }
    }

    void drawWalker(Canvas& canvas, const Walker& walker, double share) const {
        const double depth = std::min(1.0, 5 * std::min(share, 1 - share));
        const Vec3 at{walker.side * (street_.frontM() + 0.5 - (1.7 + walker.offset) * depth),
                      Street::kerbM, walker.fromM + 8 * (walker.direction > 0 ? share : 1 - share)};
        const double stride = 0.2 * std::sin(share * 16 * std::numbers::pi);
        const Colour trousers = street_.lit(0x252a35);
        canvas.floor(at + Vec3{-0.35, 0.04, -0.25}, at + Vec3{0.35, 0, 0.25}, 0x0c1018, 0.3);
        canvas.box(at + Vec3{-0.18, 0, stride - 0.07}, at + Vec3{-0.03, 0.85, stride + 0.07},
                   trousers, trousers);
        canvas.box(at + Vec3{0.03, 0, -stride - 0.07}, at + Vec3{0.18, 0.85, -stride + 0.07},
                   trousers, trousers);
        canvas.box(at + Vec3{-0.26, 0.8, -0.15}, at + Vec3{0.26, 1.48, 0.15},
                   street_.lit(walker.coat), street_.lit(walker.coat), {0.04, 0, 0.03});
        canvas.ball(at + Vec3{0, 1.62, 0}, 0.12, street_.lit(walker.skin));
        canvas.ball(at + Vec3{0, 1.68, 0.05}, 0.12, street_.lit(0x2a2018));
    }

    const Street& street_;
    std::vector<Vehicle> vehicles_;
    std::vector<Walker> walkers_;
};

} // namespace

Status writeStreetScene(const Path& file, const Camera& camera, std::size_t number) {
    SeededRandom random(number);
    const Street street(random);
    const Traffic traffic(street, random);
    Canvas canvas(encoding.width, encoding.height, street.view, street.light.sky,
                  street.light.haze);
    street.draw(canvas, random);
    canvas.keepAsBackground();
    const std::string caption =
        camera.name.empty() ? "camera " + camera.id.text() : camera.id.text() + "  " + camera.name;
    return encodeH264(file, encoding, [&](int frame) -> const Picture& {
        traffic.draw(canvas, static_cast<double>(frame) / encoding.frameCount);
        Picture& picture = canvas.finishFrame();
        drawCaption(picture, caption);
        return picture;
    });
}

} // namespace centipede
