#include "ui/drill.hpp"

#include "core/planning/safety.hpp"
#include "maps/viewport.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

std::vector<bool> destroyedIn(const SiteView& view) {
    std::vector<bool> destroyed;
    for (const EmulatedCamera& camera : view.snapshot.cameras) {
        destroyed.push_back(camera.destroyed);
    }
    return destroyed;
}

int countTrue(const std::vector<bool>& flags) {
    return static_cast<int>(std::ranges::count(flags, true));
}

} // namespace

Drill::Drill(Session& session) : session_(session) {
    connect(&session_, &Session::siteChanged, this, &Drill::reset);
    connect(&session_, &Session::viewChanged, this, [this] {
        if (destroyedIn(session_.view()) != destroyed_) {
            predict();
        }
    });
}

void Drill::reset() {
    const std::vector<GeoPoint> positions = positionsOf(session_.fleet());
    const GeoPoint middle = centreOf(positions);
    siteRadiusM_ = 0;
    for (const GeoPoint position : positions) {
        siteRadiusM_ = std::max(siteRadiusM_, distanceM(middle, position));
    }
    recoveries_.clear();
    strikes_.clear();
    stage_.clear();
    Q_EMIT strikesChanged();
    clear();
    if (destroyed() > 0) {
        check();
    }
}

void Drill::predict() {
    destroyed_ = destroyedIn(session_.view());
    targeted_.assign(destroyed_.size(), false);
    doomed_ = targeted_;
    if (attack_) {
        const Schedule& schedule = session_.plan().schedule;
        std::vector<bool> after = camerasInside(session_.fleet(), std::span(&*attack_, 1));
        for (std::size_t i = 0; i < after.size(); ++i) {
            targeted_[i] = after[i] && !destroyed_[i];
            after[i] = after[i] || destroyed_[i];
        }
        const std::vector<bool> lostBefore = footageLost(schedule, destroyed_);
        const std::vector<bool> lostAfter = footageLost(schedule, after);
        for (std::size_t i = 0; i < after.size(); ++i) {
            doomed_[i] = lostAfter[i] && !lostBefore[i];
        }
    }
    Q_EMIT changed();
}

void Drill::placeAt(const QGeoCoordinate& centre) {
    if (!session_.isRunning() || !centre.isValid()) {
        return;
    }
    const GeoPoint spot = maps::toGeoPoint(centre);
    limitM_ = safeRadiusAtM(session_.fleet(), session_.plan().schedule, spot);
    const double size = attack_ ? attack_->radiusM : std::min(0.9 * limitM_, siteRadiusM_ / 4);
    attack_ = Disc{.centre = spot, .radiusM = size};
    resize(size);
}

void Drill::resize(double radius) {
    if (attack_ && std::isfinite(radius)) {
        attack_->radiusM = std::clamp(std::round(radius), smallestRadius(), largestRadius());
        Q_EMIT attackChanged();
        predict();
    }
}

void Drill::clear() {
    attack_.reset();
    predict();
    Q_EMIT attackChanged();
}

void Drill::begin(const QString& stage) {
    stage_ = stage;
    Q_EMIT changed();
}

bool Drill::succeeded(const Status& status) {
    if (!status) {
        Q_EMIT session_.noticed(sentence(status.error().message), true);
    }
    return status.has_value();
}

void Drill::run() {
    if (!attack_ || isBusy() || wouldDestroy() == 0) {
        return;
    }
    begin(tr("Running the attack"));
    strikes_.append(QVariantMap{{"centre", QVariant::fromValue(centre())}, {"radius", radius()}});
    Q_EMIT strikesChanged();
    session_.command([disc = *attack_](EmulatedSite& site,
                                       const std::stop_token&) { return strike(site, disc); },
                     [this](const Result<std::vector<std::size_t>>& struck) {
                         succeeded(struck.transform([](const auto&) {}));
                         check();
                     });
}

void Drill::check() {
    begin(tr("Reading from the survivors"));
    session_.command(
        [](const EmulatedSite& site, const std::stop_token& stop) {
            return checkRecovery(site, {.onStep = {}, .stop = stop});
        },
        [this](const Result<std::vector<Recovery>>& checked) {
            recoveries_.clear();
            if (succeeded(checked.transform([](const auto&) {}))) {
                for (const Recovery& recovery : *checked) {
                    recoveries_.emplace(recovery.camera, recovery);
                }
            }
            begin({});
        });
}

void Drill::restore() {
    if (isBusy() || destroyed() == 0) {
        return;
    }
    begin(tr("Restoring the cameras"));
    session_.command([](EmulatedSite& site, const std::stop_token&) { return site.restore(); },
                     [this](const Status& restored) {
                         succeeded(restored);
                         reset();
                     });
}

QGeoCoordinate Drill::centre() const {
    return attack_ ? maps::toCoordinate(attack_->centre) : QGeoCoordinate();
}

QString Drill::radiusText() const {
    return distanceText(radius());
}

QString Drill::limitText() const {
    return distanceText(limitM_);
}

int Drill::wouldDestroy() const {
    return countTrue(targeted_);
}

int Drill::wouldLose() const {
    return countTrue(doomed_);
}

int Drill::destroyed() const {
    return countTrue(destroyed_);
}

int Drill::recovered() const {
    return static_cast<int>(std::ranges::count_if(recoveries_, [this](const auto& each) {
        return each.second.recovered && destroyed_[each.first];
    }));
}

int Drill::lost() const {
    return static_cast<int>(std::ranges::count_if(
        recoveries_, [](const auto& each) { return !each.second.recovered; }));
}

double Drill::worstUnsavedSeconds() const {
    double worst = -1;
    for (const auto& [camera, recovery] : recoveries_) {
        worst = std::max(worst, toSeconds(recovery.unsaved.value_or(-1s)));
    }
    return worst;
}

const Recovery* Drill::recoveryOf(std::size_t camera) const {
    const auto found = recoveries_.find(camera);
    return found == recoveries_.end() ? nullptr : &found->second;
}

} // namespace centipede::ui
