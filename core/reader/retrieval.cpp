#include "core/reader/retrieval.hpp"

#include "core/reader/file_sink.hpp"

namespace centipede {
namespace {

class MemorySink final : public FootageSink {
public:
    explicit MemorySink(std::vector<Stretch>& stretches) : stretches_(stretches) {}

    Status beginStretch(const Tracks& tracks) override {
        stretches_.push_back({.track = tracks.front()});
        return {};
    }

    Status write(Packet packet) override {
        if (!packet.isVideo()) {
            return {};
        }
        bytes_ += packet.data.size() + sizeof(Packet);
        if (bytes_ > maxClipBytes) {
            return fail(Fault::Refused, "the clip is over {} MiB. Save it as a file instead",
                        maxClipBytes / mebibyte);
        }
        stretches_.back().packets.push_back(std::move(packet));
        return {};
    }

private:
    std::vector<Stretch>& stretches_;
    std::size_t bytes_ = 0;
};

Status checkOutput(const Path& output) {
    std::error_code ignored;
    const Path folder = output.has_parent_path() ? output.parent_path() : ".";
    // The finished file is renamed into place, which would destroy a device or a pipe.
    if (!output.has_filename() ||
        (pathExists(output) && !std::filesystem::is_regular_file(output, ignored))) {
        return fail(Fault::BadInput, "{} is not an ordinary file. Name one, such as clip.mp4",
                    output.native());
    }
    if (!std::filesystem::is_directory(folder, ignored)) {
        return fail(Fault::BadInput, "the folder {} does not exist", folder.native());
    }
    return {};
}

} // namespace

Result<Retrieval> retrieveToFiles(const ReaderAccess& access, const ReadRequest& request,
                                  const Path& output, const std::stop_token& stop) {
    CENTIPEDE_CHECK(checkOutput(output));
    Retrieval retrieval;
    FileSink sink(output, retrieval);
    ReadRequest saving = request;
    saving.purpose = ReadRequest::Purpose::Save;
    CENTIPEDE_TRY(retrieval.report, readFootage(access, saving, sink, stop));
    CENTIPEDE_CHECK(sink.finish());
    return retrieval;
}

Result<Clip> retrieveClip(const ReaderAccess& access, const ReadRequest& request,
                          const std::stop_token& stop) {
    CENTIPEDE_TRY(Excerpt excerpt, retrieveExcerpt(access, request, stop));
    return Clip{excerpt.stretches.empty() ? Stretch() : std::move(excerpt.stretches.back()),
                std::move(excerpt.report)};
}

Result<Excerpt> retrieveExcerpt(const ReaderAccess& access, const ReadRequest& request,
                                const std::stop_token& stop) {
    Excerpt excerpt;
    MemorySink sink(excerpt.stretches);
    CENTIPEDE_TRY(excerpt.report, readFootage(access, request, sink, stop));
    return excerpt;
}

} // namespace centipede
