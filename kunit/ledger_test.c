// SPDX-License-Identifier: GPL-2.0-only

#include "fixture.h"
#include "ledger.h"

struct ledger_fixture {
	struct apa102_ledger ledger;
	struct apa102_receipt receipt;
};

/* Update 1 has been sent. */
static int ledger_setup(struct kunit *test)
{
	struct ledger_fixture *f = test_alloc(test, 1, sizeof(*f));

	apa102_ledger_init(&f->ledger);
	apa102_ledger_add(&f->ledger, &f->receipt);
	apa102_ledger_record(&f->ledger, 1, false);
	test->priv = f;
	return 0;
}

static int outcome(struct ledger_fixture *f)
{
	return apa102_ledger_wait(&f->ledger, &f->receipt, 0, true);
}

/* fsync() rests on these two: it must learn of a failure on either side of its track. */
static void tracking_reports_an_earlier_failure(struct kunit *test)
{
	struct ledger_fixture *f = test->priv;

	apa102_ledger_record(&f->ledger, 2, true);
	KUNIT_EXPECT_FALSE(test, apa102_ledger_track(&f->ledger, &f->receipt, 2));
	KUNIT_EXPECT_TRUE(test, apa102_ledger_has_lost(&f->ledger, &f->receipt));

	apa102_ledger_record(&f->ledger, 2, false);
	KUNIT_EXPECT_TRUE(test, apa102_ledger_track(&f->ledger, &f->receipt, 2));
	KUNIT_EXPECT_FALSE(test, apa102_ledger_has_lost(&f->ledger, &f->receipt));
}

static void waiting_reports_a_later_failure_once(struct kunit *test)
{
	struct ledger_fixture *f = test->priv;

	KUNIT_EXPECT_TRUE(test, apa102_ledger_track(&f->ledger, &f->receipt, 2));
	apa102_ledger_record(&f->ledger, 2, true);
	KUNIT_EXPECT_EQ(test, outcome(f), -EIO);
	KUNIT_EXPECT_EQ(test, outcome(f), 0);
}

static void the_failures_of_other_changes_do_not_count(struct kunit *test)
{
	struct ledger_fixture *f = test->priv;

	apa102_ledger_track(&f->ledger, &f->receipt, 3);
	apa102_ledger_record(&f->ledger, 2, true);
	apa102_ledger_record(&f->ledger, 3, false);
	apa102_ledger_record(&f->ledger, 4, true);
	KUNIT_EXPECT_EQ(test, outcome(f), 0);
	KUNIT_EXPECT_EQ(test, apa102_ledger_count(&f->ledger, true), 2);
}

static void a_failure_between_own_updates_does_not_count(struct kunit *test)
{
	struct ledger_fixture *f = test->priv;

	apa102_ledger_track(&f->ledger, &f->receipt, 2);
	apa102_ledger_track(&f->ledger, &f->receipt, 4);
	apa102_ledger_record(&f->ledger, 2, false);
	apa102_ledger_record(&f->ledger, 3, true);
	apa102_ledger_record(&f->ledger, 4, false);
	KUNIT_EXPECT_EQ(test, outcome(f), 0);
}

static struct kunit_case ledger_cases[] = {
	KUNIT_CASE(tracking_reports_an_earlier_failure),
	KUNIT_CASE(waiting_reports_a_later_failure_once),
	KUNIT_CASE(the_failures_of_other_changes_do_not_count),
	KUNIT_CASE(a_failure_between_own_updates_does_not_count),
	{ }
};

static struct kunit_suite ledger_suite = {
	.name = "apa102-ledger",
	.init = ledger_setup,
	.test_cases = ledger_cases,
};

kunit_test_suite(ledger_suite);
