#include "core/node/recording.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/coding/pieces.hpp"
#include "core/node/kept_assignment.hpp"

namespace centipede {

Recording::Recording(Surroundings around, std::unique_ptr<Source> source)
    : around_(std::move(around)), source_(std::move(source)) {
    around_.shipper.setRecording(source_ != nullptr);
}

void Recording::follow() {
    const Assignment& assignment = around_.assignment;
    std::vector<std::string> circles;
    for (const CameraId& holder : assignment.holders) {
        circles.push_back(assignment.circles.contains(holder) ? assignment.circles.at(holder) : "");
    }
    combined_ = combinedChunksOf(assignment.code, circles);
    if (source_) {
        recorder_.emplace(
            around_.clock, std::move(source_), around_.settings.partLength,
            Recorder::Events{.onPart = std::bind_front(&Recording::seal, this),
                             .onEnd = std::bind_front(&Recording::sourceEnded, this),
                             .isCongested = [this] { return around_.shipper.isCongested(); },
                             .onTrouble = std::bind_front(&Recording::noteStream, this)},
            &around_.clock);
    }
}

void Recording::finish() {
    source_.reset();
    around_.shipper.setRecording(false);
    if (recorder_ && recorder_->isRecording()) {
        recorder_->finish();
        around_.onNews();
    }
}

void Recording::addTo(NodeStatus& status) const {
    status.recording = recorder_ && recorder_->isRecording() && streamProblem_.empty();
    status.sourceOutcome = sourceOutcome_;
    status.head = head_;
    status.streamProblem = streamProblem_;
    status.sealedParts = sealedParts_;
    status.sealedBytes = sealedBytes_;
    status.undelivered += unsealed_;
    if (sealer_ && head_) {
        status.unprotected += std::max(around_.clock.wallTime() - head_->end, Duration());
    }
}

std::optional<double> Recording::bitsPerSecond() const {
    if (sealedFor_ <= 5s) {
        return std::nullopt;
    }
    return 8 * static_cast<double>(sealedBytes_) / toSeconds(sealedFor_);
}

void Recording::seal(Part part) {
    const Assignment& assignment = around_.assignment;
    const bool first = !sealer_;
    if (assignment.holders.empty() || (first && part.packets.empty())) {
        sealer_.reset();
        return;
    }
    if (first) {
        sealer_.emplace(around_.settings.camera.id, around_.key, around_.settings.cipher,
                        around_.random);
    }
    auto sealed = sealer_->seal(std::move(part), assignment.code, assignment.readers, combined_);
    if (!sealed) {
        ++unsealed_;
        around_.onFailure(sealed.error());
        return;
    }
    const PartHeader& header = *sealed->header;
    ++sealedParts_;
    sealedBytes_ += header.bodySize;
    sealedFor_ += header.time.length();
    head_ = chainHeadOf(sealed->header);
    if (assignment.policy && (first || header.time.to - timeNoted_ > 1min)) {
        // So that a run which begins with no clock is still dated after this one.
        timeNoted_ = header.time.to;
        std::ignore = saveLastTime(around_.disk, timeNoted_);
    }
    if (header.last) {
        sealer_.reset();
    }
    around_.shipper.ship(std::move(*sealed), assignment.holders);
    around_.onShipped();
    if (first) {
        around_.onNews();
    }
}

void Recording::noteStream(const Error* trouble) {
    const std::string now = trouble != nullptr ? trouble->message : "";
    if (std::exchange(streamProblem_, now) != now) {
        log(trouble != nullptr ? LogLevel::Warning : LogLevel::Info, "camera {}: {}",
            quote(around_.settings.camera.id.text()),
            trouble != nullptr ? now : "its stream flows again");
        around_.onNews();
    }
}

void Recording::sourceEnded(const Status& outcome) {
    sourceOutcome_ = outcome;
    around_.shipper.setRecording(false);
    if (!outcome) {
        noteStream(&outcome.error());
    }
    around_.onNews();
}

} // namespace centipede
