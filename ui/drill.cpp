#include "ui/drill.hpp"

#include "core/planning/safety.hpp"
#include "maps/viewport.hpp"
#include "ui/wording.hpp"

#include <QLocale>

#include "core/analysis/weakest_pair.hpp"
#include <numeric>

namespace centipede::ui {
namespace {

std::vector<bool> destroyedIn(const SiteView& view) {
    std::vector<bool> destroyed;
    for (const EmulatedCamera& camera : view.snapshot.cameras) {
        destroyed.push_back(camera.destroyed);
    }
    return destroyed;
}

} // namespace

Drill::Drill(Session& session) : session_(session) {
    connect(&session_, &Session::fleetChanged, this, &Drill::reset);
    connect(&session_, &Session::viewChanged, this, [this] {
        if (destroyedIn(session_.view()) != destroyed_) {
            predict();
        }
    });
}

void Drill::reset() {
    const std::vector<GeoPoint> near = withoutOutliers(positionsOf(session_.fleet()));
    const GeoPoint middle = centreOf(near);
    siteRadiusM_ = 0;
    for (const GeoPoint position : near) {
        siteRadiusM_ = std::max(siteRadiusM_, distanceM(middle, position));
    }
    run_.reset();
    repeatable_ = false;
    recoveries_.clear();
    strikes_.clear();
    prediction_.clear();
    stage_.clear();
    Q_EMIT strikesChanged();
    clear();
    if (destroyed() > 0) {
        check();
    }
}

std::vector<Disc> Drill::discs() const {
    std::vector<Disc> all = kept_;
    if (attack_) {
        all.push_back(*attack_);
    }
    for (Disc& disc : asSaved_ ? std::span<Disc>() : all) {
        disc.falloffM = falloff_ > 0 ? std::optional(falloff_ * disc.radiusM) : std::nullopt;
    }
    return all;
}

void Drill::predict() {
    destroyed_ = destroyedIn(session_.view());
    targeted_.assign(destroyed_.size(), 0);
    doomed_ = targeted_;
    if (session_.hasPlan()) {
        targeted_ = session_.ground()->chancesDestroyed(discs());
        const Schedule& schedule = session_.plan().schedule;
        std::vector<double> after = targeted_;
        for (std::size_t i = 0; i < after.size(); ++i) {
            after[i] = destroyed_[i] ? 1 : after[i];
            // A disc that has just struck has had its chance at those it spared.
            targeted_[i] = destroyed_[i] || spent_ ? 0 : targeted_[i];
        }
        doomed_ = chancesLost(schedule, after);
        const std::vector<bool> lostBefore =
            destroyed() > 0 ? footageLost(schedule, destroyed_) : destroyed_;
        for (std::size_t i = 0; i < after.size(); ++i) {
            doomed_[i] = lostBefore[i] || spent_ ? 0 : doomed_[i];
        }
    }
    Q_EMIT changed();
}

std::vector<double> Drill::chancesGone() const {
    std::vector<double> chances = targeted_;
    for (std::size_t i = 0; i < chances.size(); ++i) {
        chances[i] = destroyed_[i] ? 1 : chances[i];
    }
    return chances;
}

void Drill::setFalloff(double multiple) {
    falloff_ = multiple > 0 ? multiple : 0;
    asSaved_ = false;
    spent_ = false;
    Q_EMIT attackChanged();
    predict();
}

void Drill::keepDisc() {
    if (attack_ && !isBusy() && kept_.size() + 1 < maxDiscsInAttack) {
        kept_.push_back(*std::exchange(attack_, std::nullopt));
        spent_ = false;
        Q_EMIT attackChanged();
    }
}

void Drill::placeOnWeakestSpot() {
    const std::vector<std::optional<double>>& radii = session_.view().safeRadiusM;
    const auto weakest =
        std::ranges::min_element(radii, {}, [](const std::optional<double>& radius) {
            return radius.value_or(std::numeric_limits<double>::infinity());
        });
    if (!session_.hasPlan() || isBusy()) {
        return;
    }
    const Placement& placement =
        session_.plan().schedule[static_cast<std::size_t>(weakest - radii.begin())];
    const auto spot = remainingWeakestSpot(session_.fleet(), placement, session_.view().gone);
    if (spot && std::isfinite(spot->radiusM)) {
        show({{spot->centre, std::floor(spot->radiusM) + 1}});
    }
}

void Drill::placeOnWeakestPair() {
    if (!session_.hasPlan() || isBusy()) {
        return;
    }
    begin(tr("Searching for the weakest pair"));
    session_.request(
        [plan = session_.sharedPlan(), gone = session_.view().gone](const SiteBackend& site,
                                                                    const std::stop_token& stop) {
            return findWeakestPair(site.fleet(), plan->schedule, gone, {.stop = stop});
        },
        [this](const Result<WeakestPair>& pair) {
            begin({});
            if (succeeded(pair.transform([](const auto&) {}))) {
                const double radius = std::floor(pair->discs[0].radiusM) + 1;
                show({{pair->discs[1].centre, radius}, {pair->discs[0].centre, radius}});
            }
        });
}

void Drill::show(std::vector<Disc> discs) {
    attack_ = discs.back();
    discs.pop_back();
    kept_ = std::move(discs);
    falloff_ = attack_->falloffM.value_or(0) / std::max(attack_->radiusM, 1.0);
    limitM_ =
        safeRadiusAtM(session_.plan().schedule, session_.ground()->distancesM(attack_->centre));
    asSaved_ = true;
    spent_ = false;
    Q_EMIT attackChanged();
    predict();
    Q_EMIT attackFound();
}

void Drill::replay(const SavedDrill& drill) {
    if (!session_.hasPlan() || isBusy()) {
        return;
    }
    restoreThen([this, drill] {
        seed_ = drill.seed;
        show(drill.discs);
        run();
    });
}

SavedDrill Drill::current() const {
    SavedDrill drill = run_.value_or(SavedDrill{.seed = seed_});
    std::ranges::copy(spent_ ? std::vector<Disc>() : discs(), std::back_inserter(drill.discs));
    return drill;
}

std::optional<DrillOutcome> Drill::outcome() const {
    if (!spent_ || !repeatable_ || isBusy()) {
        return std::nullopt;
    }
    DrillOutcome outcome{.destroyed = destroyed_, .lost = std::vector<bool>(destroyed_.size())};
    for (const auto& [camera, recovery] : recoveries_) {
        outcome.lost[camera] = !recovery.recovered;
    }
    return outcome;
}

void Drill::placeAt(const QGeoCoordinate& centre) {
    if (!session_.hasPlan() || !centre.isValid()) {
        return;
    }
    const GeoPoint spot = maps::toGeoPoint(centre);
    limitM_ = safeRadiusAtM(session_.plan().schedule, session_.ground()->distancesM(spot));
    const double size = attack_ ? attack_->radiusM : std::min(0.9 * limitM_, siteRadiusM_ / 4);
    attack_ = Disc{.centre = spot, .radiusM = size};
    resize(size);
}

void Drill::resize(double radius) {
    if (attack_ && std::isfinite(radius)) {
        attack_->radiusM = std::clamp(std::round(radius), smallestRadius(), largestRadius());
        asSaved_ = false;
        spent_ = false;
        Q_EMIT attackChanged();
        predict();
    }
}

void Drill::clear() {
    attack_.reset();
    kept_.clear();
    asSaved_ = false;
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
    if (isBusy() || wouldDestroy() == 0) {
        return;
    }
    const auto figure = [](double expected) { return QLocale().toString(expected, 'f', 1); };
    prediction_ = falloff_ == 0
                      ? QString()
                      : tr("The forecast was %1 destroyed and %2 losing footage. This is the "
                           "outcome of seed %3.")
                            .arg(figure(destroyed() + wouldDestroy()), figure(lost() + wouldLose()))
                            .arg(seed_);
    const std::vector<Disc> attack = discs();
    // Each later strike needs draws of its own, or it would spare the same cameras again.
    const std::uint64_t seed =
        seed_ + 0x9e37'79b9'7f4a'7c15 * static_cast<std::uint64_t>(strikes_.size());
    spent_ = false;
    run_ = current();
    const bool certain = std::ranges::none_of(
        run_->discs, [](const Disc& disc) { return disc.falloffM.has_value(); });
    repeatable_ = strikes_.empty() ? destroyed() == 0 : repeatable_ && certain;
    std::ranges::transform(attack, std::back_inserter(strikes_), outlineOf);
    kept_.clear();
    spent_ = true;
    Q_EMIT strikesChanged();
    Q_EMIT attackChanged();
    predict();
    begin(tr("Running the attack"));
    session_.request([attack, seed](SiteBackend& site,
                                    const std::stop_token&) { return site.strike(attack, seed); },
                     [this](const Status& struck) {
                         succeeded(struck);
                         check();
                     });
}

void Drill::check() {
    begin(tr("Reading from the survivors"));
    session_.request(
        [](const SiteBackend& site, const std::stop_token& stop) {
            return site.checkRecovery({.onStep = {}, .stop = stop});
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
    if (!isBusy()) {
        restoreThen([] {});
    }
}

void Drill::restoreThen(std::function<void()> next) {
    if (destroyed() == 0) {
        next();
        return;
    }
    begin(tr("Restoring the cameras"));
    session_.request([](SiteBackend& site, const std::stop_token&) { return site.restore(); },
                     [this, next = std::move(next)](const Status& restored) {
                         reset();
                         if (succeeded(restored)) {
                             next();
                         }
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

QVariantList Drill::kept() const {
    QVariantList outlines;
    std::ranges::transform(kept_, std::back_inserter(outlines), outlineOf);
    return outlines;
}

double Drill::wouldDestroy() const {
    return std::accumulate(targeted_.begin(), targeted_.end(), 0.0);
}

double Drill::wouldLose() const {
    return std::accumulate(doomed_.begin(), doomed_.end(), 0.0);
}

int Drill::destroyed() const {
    return static_cast<int>(std::ranges::count(destroyed_, true));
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
