#include "core/store/held_run.hpp"

namespace centipede {
namespace {

bool join(HeldSpan& earlier, const HeldSpan& later) {
    if (earlier.page != 0 || later.page != 0 || earlier.last + 1 != later.first ||
        earlier.file != later.file || earlier.index != later.index ||
        earlier.code() != later.code() ||
        later.time.from - earlier.time.to > HeldSpan::longestJoint) {
        return false;
    }
    earlier.last = later.last;
    earlier.time.to = later.time.to;
    earlier.parts.insert(earlier.parts.end(), later.parts.begin(), later.parts.end());
    return true;
}

} // namespace

std::array<std::uint8_t, 4> HeldSpan::shapeOf(Code code) {
    return {static_cast<std::uint8_t>(code.n), static_cast<std::uint8_t>(code.k),
            static_cast<std::uint8_t>(code.locals), static_cast<std::uint8_t>(code.reserve)};
}

HeldSpan HeldSpan::piece(Sequence from, std::span<const HeldPart> some) const {
    return {.first = from,
            .last = from + some.size() - 1,
            .time = {some.front().time.from, some.back().time.to},
            .file = file,
            .index = index,
            .shape = shape,
            .parts = {some.begin(), some.end()}};
}

HeldRun::Spans::iterator HeldRun::from(Sequence part) {
    return std::ranges::lower_bound(spans, part, {}, &HeldSpan::last);
}

bool HeldRun::overlaps(Sequence first, Sequence last) {
    const auto span = from(first);
    return span != spans.end() && span->first <= last;
}

bool HeldRun::hasDamage(const HeldSpan& span) const {
    return damaged.lower_bound(span.first) != damaged.upper_bound(span.last);
}

void HeldRun::insert(HeldSpan span) {
    auto next = from(span.first);
    if (next == spans.begin() || !join(*std::prev(next), span)) {
        next = std::next(spans.insert(next, std::move(span)));
    }
    if (next != spans.end() && join(*std::prev(next), *next)) {
        spans.erase(next);
    }
}

void HeldRun::erase(Sequence part) {
    const auto found = from(part);
    const HeldSpan whole = std::move(*found);
    spans.erase(found);
    damaged.erase(part);
    const auto before = static_cast<std::size_t>(part - whole.first);
    if (part > whole.first) {
        insert(whole.piece(whole.first, std::span(whole.parts).first(before)));
    }
    if (part < whole.last) {
        insert(whole.piece(part + 1, std::span(whole.parts).subspan(before + 1)));
    }
}

void HeldRun::eraseFile(FileNumber file) {
    std::erase_if(spans, [&](const HeldSpan& span) {
        if (span.file == file) {
            damaged.erase(damaged.lower_bound(span.first), damaged.upper_bound(span.last));
        }
        return span.file == file;
    });
}

} // namespace centipede
