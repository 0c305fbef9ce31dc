#include "core/coding/reed_solomon.hpp"

#include <isa-l/erasure_code.h>

#include <algorithm>
#include <bitset>
#include <vector>

namespace centipede {
namespace {

constexpr std::size_t tableBytesPerCoefficient = 32;

Bytes makeTables(std::size_t k, Bytes rows) {
    Bytes tables(rows.size() * tableBytesPerCoefficient);
    ec_init_tables(static_cast<int>(k), static_cast<int>(rows.size() / k), rows.data(),
                   tables.data());
    return tables;
}

/// ISA-L only reads the tables and the sources, but does not declare them const.
std::uint8_t* unconst(const std::uint8_t* bytes) {
    return const_cast<std::uint8_t*>(bytes);
}

void multiply(const Bytes& tables, std::size_t shardSize, std::vector<std::uint8_t*> sources,
              std::vector<std::uint8_t*> targets) {
    if (!targets.empty() && shardSize > 0) {
        ec_encode_data(static_cast<int>(shardSize), static_cast<int>(sources.size()),
                       static_cast<int>(targets.size()), unconst(tables.data()), sources.data(),
                       targets.data());
    }
}

void appendRow(Bytes& rows, Code code, std::size_t row) {
    for (std::size_t column = 0; column < code.k; ++column) {
        rows.push_back(coefficientOf(code, row, column));
    }
}

/// Rows of the coding matrix that are independent, each with a one where those after it have none.
class Echelon {
public:
    explicit Echelon(Code code) : code_(code) {}

    /// False if the shard follows from those that it has.
    bool add(std::size_t shard) {
        Bytes row;
        appendRow(row, code_, shard);
        for (const auto& [pivot, earlier] : rows_) {
            const std::uint8_t factor = row[pivot];
            for (std::size_t at = 0; at < row.size() && factor != 0; ++at) {
                row[at] ^= gf_mul(factor, earlier[at]);
            }
        }
        const auto first = std::ranges::find_if(row, [](std::uint8_t each) { return each != 0; });
        if (first == row.end()) {
            return false;
        }
        const auto pivot = static_cast<std::size_t>(first - row.begin());
        const std::uint8_t scale = gf_inv(*first);
        for (std::uint8_t& each : row) {
            each = gf_mul(each, scale);
        }
        rows_.emplace_back(pivot, std::move(row));
        return true;
    }

private:
    Code code_;
    std::vector<std::pair<std::size_t, Bytes>> rows_;
};

} // namespace

std::uint8_t coefficientOf(Code code, std::size_t row, std::size_t column) {
    // Every square part of a Cauchy matrix can be inverted, whatever n and k are.
    const auto cauchy = [&](std::size_t at) {
        return gf_inv(static_cast<std::uint8_t>(at ^ column));
    };
    if (row < code.k) {
        return row == column ? 1 : 0;
    }
    if (!code.isLocal()) {
        return cauchy(row);
    }
    // A pyramid code: the columns are scaled so that the first parity is a plain XOR, and that one
    // is split among the groups. It so survives as many losses as the code before the split.
    if (row < code.k + code.locals) {
        return (code.groupOf(row) & maskOf(column)) != 0 ? 1 : 0;
    }
    return gf_mul(cauchy(row - code.locals + 1), gf_inv(cauchy(code.k)));
}

std::vector<std::size_t> chooseSources(Code code, std::span<const std::size_t> shards) {
    std::vector<std::size_t> places;
    std::bitset<Code::maxShards> seen;
    Echelon echelon(code);
    for (std::size_t at = 0; at < shards.size() && places.size() < code.k; ++at) {
        if (shards[at] < code.signedShards() && !seen[shards[at]] &&
            (!code.isLocal() || echelon.add(shards[at]))) {
            seen[shards[at]] = true;
            places.push_back(at);
        }
    }
    return places;
}

Bytes xorOf(std::span<const ByteView> pieces) {
    Bytes sum(pieces.front().size());
    std::vector<std::uint8_t*> sources;
    for (const ByteView piece : pieces) {
        sources.push_back(unconst(piece.data()));
    }
    // ISA-L's own XOR wants aligned buffers.
    multiply(makeTables(pieces.size(), Bytes(pieces.size(), 1)), sum.size(), std::move(sources),
             {sum.data()});
    return sum;
}

ReedSolomon::ReedSolomon(Code code) : code_(code) {
    Bytes parityRows;
    for (std::size_t row = code.k; row < code.n; ++row) {
        appendRow(parityRows, code, row);
    }
    parityTables_ = makeTables(code.k, std::move(parityRows));
}

std::size_t ReedSolomon::shardSize(std::size_t dataSize) const {
    return (dataSize + code_.k - 1) / code_.k;
}

void ReedSolomon::encode(ByteSpan shards) const {
    const std::size_t size = shards.size() / code_.n;
    std::vector<std::uint8_t*> data;
    std::vector<std::uint8_t*> parity;
    for (std::size_t index = 0; index < code_.n; ++index) {
        (index < code_.k ? data : parity).push_back(shards.subspan(index * size).data());
    }
    multiply(parityTables_, size, std::move(data), std::move(parity));
}

Bytes ReedSolomon::encodeOne(ByteView data, std::size_t index) const {
    Bytes shard(data.size() / code_.k);
    Bytes row;
    appendRow(row, code_, index);
    std::vector<std::uint8_t*> sources;
    for (std::size_t column = 0; column < code_.k; ++column) {
        sources.push_back(unconst(data.subspan(column * shard.size()).data()));
    }
    multiply(makeTables(code_.k, std::move(row)), shard.size(), std::move(sources), {shard.data()});
    return shard;
}

Result<Bytes> ReedSolomon::decode(std::span<const NumberedShard> shards) const {
    const std::size_t k = code_.k;
    if (shards.size() < k) {
        return fail(Fault::Unavailable, "{} shards cannot rebuild a part that needs {}",
                    shards.size(), k);
    }
    const std::size_t size = shards.front().bytes.size();
    std::vector<std::size_t> numbers;
    for (const NumberedShard& shard : shards) {
        if (shard.index >= code_.signedShards() || std::ranges::contains(numbers, shard.index) ||
            shard.bytes.size() != size) {
            return fail(Fault::Corrupt, "shard {} is repeated, out of range or of the wrong size",
                        shard.index);
        }
        numbers.push_back(shard.index);
    }
    const std::vector<std::size_t> chosen = chooseSources(code_, numbers);
    if (chosen.size() < k) {
        return fail(Fault::Unavailable, "these {} shards are not ones that rebuild a part",
                    shards.size());
    }
    Bytes data(k * size);
    Bytes chosenRows;
    std::vector<bool> present(k);
    std::vector<std::uint8_t*> sources;
    for (const std::size_t place : chosen) {
        const NumberedShard& shard = shards[place];
        sources.push_back(unconst(shard.bytes.data()));
        appendRow(chosenRows, code_, shard.index);
        if (shard.index < k) {
            present[shard.index] = true;
            std::ranges::copy(shard.bytes, ByteSpan(data).subspan(shard.index * size).begin());
        }
    }

    Bytes inverse(k * k);
    if (gf_invert_matrix(chosenRows.data(), inverse.data(), static_cast<int>(k)) != 0) {
        return fail(Fault::Internal, "ISA-L could not invert the coding matrix");
    }
    Bytes missingRows;
    std::vector<std::uint8_t*> targets;
    for (std::size_t index = 0; index < k; ++index) {
        if (!present[index]) {
            std::ranges::copy(ByteView(inverse).subspan(index * k, k),
                              std::back_inserter(missingRows));
            targets.push_back(ByteSpan(data).subspan(index * size).data());
        }
    }
    multiply(makeTables(k, std::move(missingRows)), size, std::move(sources), std::move(targets));
    return data;
}

} // namespace centipede
