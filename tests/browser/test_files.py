from tests.dashboard import download, fill, give_limit, headline, pick, press, save_review, text, upload, visit
from tests.samples import STRENGTHS


def test_a_question_is_answered_and_a_misread_corrected_with_a_reason_that_reaches_the_report(page, url, tmp_path):
    rows = [f"S{i},12.{i * 3 % 7},{value}" for i, value in enumerate(STRENGTHS, 1)]
    file = tmp_path / "lab.csv"
    file.write_text("\n".join(["Specimen,Width,<i>Strength</i>", *rows, "Grade B,12.0,495"]))
    visit(page, f"{url}/?target_pf=0.01")
    pick(page, "source", "Upload")
    upload(page, "file", file)
    assert page.locator('[data-testid="stAlertContentError"]').count() == 0
    press(page, "<i>Strength</i>")
    give_limit(page, 380)
    assert "is not shown, with 1 doubt open" in headline(page)

    press(page, "Check the file")
    assert "Grade B" in page.locator(".relcore-grid tr.doubted").inner_text()
    assert "<i>Strength</i>" in page.locator(".relcore-grid tr.heading").inner_text()
    press(page, "Leave out")
    assert "takes a reason" in text(page)
    fill(page, "file_reason", "A handbook's figure")
    press(page, "Leave out")
    assert f"is met: {len(STRENGTHS)} tests" in headline(page)

    press(page, "Done")
    save_review(page, "Lug", "Wing")
    page.goto(download(page, "Report", tmp_path / "r.html").as_uri())
    assert "left out by choice. Reason: A handbook's figure." in text(page)


def test_columns_are_given_their_roles_under_the_grid(page, url):
    visit(page, url)
    pick(page, "source", "Paste")
    fill(page, "pasted", "North,South\n412.5,405.5\n398.5,426.5\n431.5,401.5")
    pick(page, "role_0", "Results of one batch")
    pick(page, "role_1", "Results of one batch")
    assert "6 values from North and South" in text(page)
